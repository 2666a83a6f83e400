#include "validators/program/stages.h"

#include "api/enums.h"

// clang-format off
#define TESSELLATION {.gl = 40, .es = 32, .extensions = {EXTENSION_ARB_tessellation_shader, \
                      EXTENSION_OES_tessellation_shader, EXTENSION_EXT_tessellation_shader}}
// clang-format on

const StageInfo stage_infos[STAGE_COUNT] = {
    {GL_VERTEX_SHADER,
     "vertex shader",
     GL_VERTEX_SUBROUTINE,
     GL_VERTEX_SUBROUTINE_UNIFORM,
     {.gl = 20, .es = 20, .extensions = {EXTENSION_ARB_vertex_shader}}},
    {GL_FRAGMENT_SHADER,
     "fragment shader",
     GL_FRAGMENT_SUBROUTINE,
     GL_FRAGMENT_SUBROUTINE_UNIFORM,
     {.gl = 20, .es = 20, .extensions = {EXTENSION_ARB_fragment_shader}}},
    {GL_GEOMETRY_SHADER,
     "geometry shader",
     GL_GEOMETRY_SUBROUTINE,
     GL_GEOMETRY_SUBROUTINE_UNIFORM,
     {.gl = 32,
      .es = 32,
      .extensions = {EXTENSION_ARB_geometry_shader4, EXTENSION_EXT_geometry_shader4,
                     EXTENSION_OES_geometry_shader, EXTENSION_EXT_geometry_shader}}},
    {GL_TESS_CONTROL_SHADER, "tessellation control shader", GL_TESS_CONTROL_SUBROUTINE,
     GL_TESS_CONTROL_SUBROUTINE_UNIFORM, TESSELLATION},
    {GL_TESS_EVALUATION_SHADER, "tessellation evaluation shader", GL_TESS_EVALUATION_SUBROUTINE,
     GL_TESS_EVALUATION_SUBROUTINE_UNIFORM, TESSELLATION},
    {GL_COMPUTE_SHADER,
     "compute shader",
     GL_COMPUTE_SUBROUTINE,
     GL_COMPUTE_SUBROUTINE_UNIFORM,
     {.gl = 43, .es = 31, .extensions = {EXTENSION_ARB_compute_shader}}},
};

Stage stage_of_type(GLenum type)
{
    Stage stage = 0;
    while (stage < STAGE_COUNT && stage_infos[stage].type != type)
        stage++;
    return stage;
}

const char *shader_kind(Stage stage)
{
    return stage < STAGE_COUNT ? stage_infos[stage].kind : "shader";
}
