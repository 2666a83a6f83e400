glvet_test_program(repro_faults faults.c LIBRARIES headless GL pthread)
glvet_python_tests()
