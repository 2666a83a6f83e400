glvet_test_program(steady steady.c LIBRARIES headless GL)
glvet_python_tests()
