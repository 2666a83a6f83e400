set(tools ${PROJECT_SOURCE_DIR}/tools)
glvet_test_program(ask_judge ask_judge.c ${tools}/glsl/judge.c ${tools}/glsl/wire.c ${tools}/common/installation.c
                   LIBRARIES glvet_validators PkgConfig::cjson)
if(TARGET glvet-glslang)
    add_dependencies(ask_judge glvet-glslang)
endif()
glvet_python_tests()
