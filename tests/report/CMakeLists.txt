glvet_test_program(report_scene scene.c LIBRARIES headless GL)
target_compile_options(report_scene PRIVATE -g)
glvet_python_tests()
