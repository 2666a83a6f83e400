/* The start of a game with many shaders: `shaders PROGRAMS [delete]` builds that many different programs,
 * keeps or deletes each, draws a frame, and prints the time by the monotonic clock. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tests/support/headless.h"
#include "tests/support/shaders.h"

static const char vertex_source[] =
    "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal;\n"
    "layout(location = 2) in vec2 coordinates; layout(location = 3) in vec4 weights;\n"
    "uniform mat4 projection, view, bones[4];\n"
    "out vec3 to_eye, facing; out vec2 at;\n"
    "void main() {\n"
    "    mat4 skin = mat4(0.0);\n"
    "    for (int i = 0; i < 4; i++) skin += bones[i] * weights[i];\n"
    "    vec4 place = view * skin * vec4(position, 1.0);\n"
    "    to_eye = -place.xyz; facing = mat3(view * skin) * normal; at = coordinates * float(VARIANT);\n"
    "    gl_Position = projection * place;\n"
    "}\n";

static const char fragment_source[] =
    "struct Light { vec3 place, color; float reach; };\n"
    "uniform Light lights[4]; uniform sampler2D albedo, surface; uniform vec4 fog;\n"
    "in vec3 to_eye, facing; in vec2 at; out vec4 color;\n"
    "vec3 shade(Light light, vec3 base, vec3 normal, float rough) {\n"
    "    vec3 way = light.place + to_eye, half_way = normalize(normalize(way) + normalize(to_eye));\n"
    "    float shine = pow(max(dot(normal, half_way), 0.0), 2.0 / (rough * rough + 0.001));\n"
    "    float fade = 1.0 - smoothstep(0.0, light.reach, length(way));\n"
    "    return (base * max(dot(normal, normalize(way)), 0.0) + shine) * light.color * fade;\n"
    "}\n"
    "void main() {\n"
    "    vec4 base = texture(albedo, at), detail = texture(surface, at * float(VARIANT));\n"
    "    vec3 normal = normalize(facing + detail.xyz * 2.0 - 1.0), sum = vec3(0.0);\n"
    "    for (int i = 0; i <= VARIANT % 4; i++) sum += shade(lights[i], base.rgb, normal, detail.a);\n"
    "    color = vec4(mix(fog.rgb, sum, exp(-fog.a * length(to_eye))), base.a);\n"
    "}\n";

int main(int argc, char **argv)
{
    Headless headless = headless_start((HeadlessOptions){.core = true, .major = 3, .minor = 3});
    for (long variant = argc > 1 ? strtol(argv[1], NULL, 10) : 0; variant > 0; variant--) {
        char header[64];
        snprintf(header, sizeof header, "#version 330 core\n#define VARIANT %ld\n", variant);
        GLuint program = link_and_use(attach_vertex_and_fragment(header, vertex_source, fragment_source));
        if (argc > 2)
            glDeleteProgram(program);
    }
    glClear(GL_COLOR_BUFFER_BIT);
    eglSwapBuffers(headless.display, headless.surface);
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    printf("first frame at %lld.%09ld\n", (long long)now.tv_sec, now.tv_nsec);
    return EXIT_SUCCESS;
}
