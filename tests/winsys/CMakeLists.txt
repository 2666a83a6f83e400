glvet_test_program(winsys_egl egl.c LIBRARIES headless GL pthread)
glvet_test_program(winsys_glx glx.c LIBRARIES GL X11 pthread)
glvet_python_tests()
