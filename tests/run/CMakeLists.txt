glvet_test_program(run_mistakes mistakes.c LIBRARIES headless GL ${CMAKE_DL_LIBS})
target_compile_options(run_mistakes PRIVATE -g -O2 -fno-optimize-sibling-calls)
glvet_test_program(run_confined confined.c LIBRARIES headless GL)
glvet_python_tests()
