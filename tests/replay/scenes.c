#include "tests/replay/scenes.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void draw_triangle(int seed)
{
    float shift = (float)seed * 0.17F;
    glBegin(GL_TRIANGLES);
    glColor3f(1, shift, 0);
    glVertex3f(-0.9F + shift, -0.8F, shift - 0.5F);
    glColor3f(0, 1, shift);
    glVertex3f(0.7F, -0.6F + shift, 0);
    glColor3f(shift, 0, 1);
    glVertex3f(-0.5F + shift, 0.9F, 0.5F - shift);
    glEnd();
}

void swap(const Stage *stage)
{
    glXSwapBuffers(stage->display, stage->window);
}

static Stage open_stage(const int *wishes)
{
    int attributes[16] = {GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 24, GLX_DOUBLEBUFFER, True}, count = 0;
    int used = wishes[0] == GLX_DOUBLEBUFFER ? 4 : 6;
    memcpy(attributes + used, wishes, 5 * sizeof *wishes);
    Stage stage = {.display = XOpenDisplay(NULL)};
    GLXFBConfig *configs = stage.display ? glXChooseFBConfig(stage.display, 0, attributes, &count) : NULL;
    if (!count) {
        fputs(stage.display ? "no such config\n" : "no display\n", stderr);
        exit(EXIT_FAILURE);
    }
    stage.config = configs[0];
    const XVisualInfo *visual = glXGetVisualFromFBConfig(stage.display, stage.config);
    Window root = DefaultRootWindow(stage.display);
    XSetWindowAttributes settings = {.colormap =
                                         XCreateColormap(stage.display, root, visual->visual, AllocNone)};
    stage.window = XCreateWindow(stage.display, root, 0, 0, SCENE_SIZE, SCENE_SIZE, 0, visual->depth,
                                 InputOutput, visual->visual, CWColormap | CWBorderPixel, &settings);
    XMapWindow(stage.display, stage.window);
    XSync(stage.display, False);
    stage.context = glXCreateNewContext(stage.display, stage.config, GLX_RGBA_TYPE, NULL, True);
    glXMakeCurrent(stage.display, stage.window, stage.context);
    glClearColor(0.1F, 0.2F, 0.3F, 0.4F);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    return stage;
}

static const Scene *find_scene(const Scene *scenes, const char *name)
{
    while (scenes->name && strcmp(scenes->name, name) != 0)
        scenes++;
    return scenes->name ? scenes : NULL;
}

int main(int argc, char **argv)
{
    const Scene *scene = argc == 2 ? find_scene(data_scenes, argv[1]) : NULL;
    if (argc != 2 || (!scene && !(scene = find_scene(window_scenes, argv[1])))) {
        fputs("usage: replay_scenes SCENE\n", stderr);
        return EXIT_FAILURE;
    }
    XInitThreads();
    Stage stage = open_stage(scene->attributes);
    scene->draw(&stage);
    XSync(stage.display, False);
    if (glGetError() != GL_NO_ERROR) {
        fputs("the scene raised an error\n", stderr);
        return EXIT_FAILURE;
    }
    return raise(SIGSTOP);
}
