glvet_test_program(shader_steps steps.c LIBRARIES headless GL)
target_compile_options(shader_steps PRIVATE -g)
glvet_python_tests()
