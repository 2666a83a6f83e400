glvet_test_program(sample_textures sample_textures.c LIBRARIES headless GL)
glvet_test_program(common_mistakes mistakes/scene.c mistakes/sampling.c mistakes/transfers.c mistakes/frames.c
                   LIBRARIES EGL GL X11 pthread)
glvet_python_tests()
