glvet_test_program(sample_textures sample_textures.c LIBRARIES headless GL)
glvet_test_program(common_mistakes mistakes/scene.c mistakes/common.c mistakes/sampling.c mistakes/transfers.c
                   mistakes/frames.c LIBRARIES EGL GL X11 pthread)
glvet_test_program(reported_mistakes mistakes/scene.c reported/reported.c reported/ordering.c reported/state.c
                   reported/waste.c LIBRARIES EGL GL X11 pthread)
glvet_python_tests()
