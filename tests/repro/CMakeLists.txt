glvet_test_program(repro_faults faults.c LIBRARIES headless GL pthread)
glvet_test_program(repro_warnings warnings.c LIBRARIES headless GL)
glvet_test_program(repro_window_system window_system.c LIBRARIES headless GL X11)
glvet_python_tests()
