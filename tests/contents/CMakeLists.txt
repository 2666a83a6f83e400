glvet_test_program(content_scenes scenes.c LIBRARIES headless EGL GL)
add_library(pretend_opencl MODULE pretend_opencl.c)
set_target_properties(pretend_opencl PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/programs
                                                C_VISIBILITY_PRESET default)
glvet_python_tests()
