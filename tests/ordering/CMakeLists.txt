glvet_test_program(ordering_mistakes mistakes.c LIBRARIES headless GL pthread)
glvet_python_tests()
