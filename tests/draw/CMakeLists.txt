glvet_test_program(sample_textures sample_textures.c LIBRARIES headless GL)
glvet_python_tests()
