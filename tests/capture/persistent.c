/* Uses a persistent mapping in the ways that a tracer could break. Each scene aborts unless GL has exactly
 * what the program and GL have written. */
#include "tests/capture/scenes.h"

#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/shaders.h"

enum { SIZE = 1 << 20, MAPPED_FROM = 192, FAR = SIZE / 2, LONGEST = 9000 };

static GLuint buffer, other;
static unsigned char *mapped; /* where the buffer would begin */
static unsigned char expected[SIZE];
static unsigned seed = 1;

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void map(GLbitfield more_access)
{
    GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT | more_access;
    for (size_t i = 0; i < SIZE / 4; i++)
        expected[i] = (unsigned char)(i % 7);
    other = bind_new_buffer(GL_COPY_WRITE_BUFFER);
    glBufferData(GL_COPY_WRITE_BUFFER, SIZE, NULL, GL_STREAM_READ);
    buffer = bind_new_buffer(GL_ARRAY_BUFFER);
    glBufferStorage(GL_ARRAY_BUFFER, SIZE, expected, access | GL_DYNAMIC_STORAGE_BIT);
    mapped = (unsigned char *)glMapBufferRange(GL_ARRAY_BUFFER, MAPPED_FROM, SIZE - MAPPED_FROM, access) -
             MAPPED_FROM;
}

/* Through a copy, which gives a tracer no more reason to look than a draw would. */
static void require_part(size_t offset, size_t size)
{
    static unsigned char seen[SIZE];
    glCopyNamedBufferSubData(buffer, other, (GLintptr)offset, 0, (GLsizeiptr)size);
    glGetNamedBufferSubData(other, 0, (GLsizeiptr)size, seen);
    require(memcmp(seen, expected + offset, size) == 0);
}

static void fill(size_t offset, size_t size, int value)
{
    memset(mapped + offset, value, size);
    memset(expected + offset, value, size);
}

static void fill_by_system_call(size_t offset, size_t size, int value)
{
    int ends[2];
    memset(expected + offset, value, size);
    require(pipe(ends) == 0 && write(ends[1], expected + offset, size) == (ssize_t)size &&
            read(ends[0], mapped + offset, size) == (ssize_t)size);
    close(ends[0]);
    close(ends[1]);
}

static void wait_for_gl(void)
{
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, UINT64_MAX);
    glDeleteSync(fence);
}

/* The program writes the next byte while GL's write is under way. */
static void fill_by_gl(size_t offset, size_t size, int value)
{
    glClearBufferSubData(GL_ARRAY_BUFFER, GL_R8UI, (GLintptr)offset, (GLsizeiptr)size, GL_RED_INTEGER,
                         GL_UNSIGNED_BYTE, &(GLubyte){(GLubyte)value});
    memset(expected + offset, value, size);
    fill(offset + size, 1, value + 1);
    wait_for_gl();
}

static void add_one_by_shader(size_t offset)
{
    uint32_t word = 0;
    offset -= offset % sizeof word;
    glUniform1ui(0, (GLuint)(offset / sizeof word));
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    wait_for_gl();
    memcpy(&word, expected + offset, sizeof word);
    word++;
    memcpy(expected + offset, &word, sizeof word);
}

/* There are few values and few places, so that the program often puts back what GL has replaced. */
static void write_at_random(void)
{
    link_and_use(attach_compute("#version 430\n",
                                "layout(local_size_x = 1) in;\n"
                                "layout(std430, binding = 0) buffer Words { uint words[]; };\n"
                                "layout(location = 0) uniform uint at;\n"
                                "void main() { words[at]++; }"));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    for (int step = 0; step < 400; step++) {
        size_t offset = MAPPED_FROM + (size_t)(rand_r(&seed) % 6) * 170000 + (size_t)(rand_r(&seed) % 3);
        size_t size = 1 + (size_t)(rand_r(&seed) % (step % 2 ? 4 : LONGEST));
        void (*const fills[])(size_t, size_t, int) = {fill, fill, fill_by_system_call, fill_by_gl};
        size_t way = (size_t)rand_r(&seed) % 6;
        if (way < 4)
            fills[way](offset, size, rand_r(&seed) % 2);
        else if (way == 4)
            add_one_by_shader(offset);
        else
            require_part(offset, size);
    }
    require_part(0, SIZE);
}

static void write_only(void)
{
    map(0);
    write_at_random();
}

static void read_and_write(void)
{
    map(GL_MAP_READ_BIT);
    write_at_random();
}

/* Writes that often cause no page fault, since they stay on a few pages. */
static void same_page(void)
{
    map(0);
    for (int i = 0; i < 300; i++) {
        size_t page = i < 60 ? (size_t)i / 20 : (size_t)(rand_r(&seed) % 8 / 3);
        fill(FAR + page * 4096, 1, i);
        require_part(0, SIZE);
    }
}

static void own_fault_handler(void)
{
    struct sigaction action;
    signal(SIGSEGV, _exit);
    write_only();
    require(sigaction(SIGSEGV, NULL, &action) == 0 && action.sa_handler == _exit);
}

static void *fill_far(void *value)
{
    fill(FAR, LONGEST, (int)(intptr_t)value);
    return NULL;
}

static void thread_and_child(void)
{
    pthread_t thread;
    map(0);
    require_part(0, SIZE);
    require(pthread_create(&thread, NULL, fill_far, (void *)5) == 0 && pthread_join(thread, NULL) == 0);
    pid_t child = fork();
    if (!child)
        _exit(mapped[FAR] != 5);
    int status = 1;
    require(waitpid(child, &status, 0) == child && status == 0);
    fill(MAPPED_FROM + LONGEST, 1, 6);
    require_part(0, SIZE);
}

static void closed_descriptors(void)
{
    map(0);
    fill(FAR, 1, 1);
    require_part(0, SIZE);
    for (int descriptor = 100; descriptor < 1024; descriptor++)
        close(descriptor);
    write_at_random();
}

static void same_address(void)
{
    void *address = NULL;
    map(0);
    glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &address);
    require(address == mapped + MAPPED_FROM && (uintptr_t)mapped % 64 == 0);
}

static void refused_end(void)
{
    map(0);
    glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW);
    require(glGetError() == GL_INVALID_OPERATION);
    fill(FAR, 1, 1);
    require_part(0, SIZE);
    fill(FAR, 1, 2);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    require_part(0, SIZE);
}

/* A draw reads by indices that GL has written, from a part that only they tell. */
static void indices_from_gl(void)
{
    const GLuint index = FAR / 16;
    const GLfloat corner[] = {-0.999F, -0.999F, 0, 1};
    GLubyte pixel[4] = {0};
    map(0);
    memcpy(mapped + FAR, corner, sizeof corner);
    glNamedBufferSubData(buffer, FAR / 2, sizeof index, &index);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glVertexPointer(4, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glClear(GL_COLOR_BUFFER_BIT);
    glPointSize(4);
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, (const void *)(FAR / 2));
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    require(pixel[0] == 255);
}

/* For tests/loader/libraries/scarce_memory.c. */
static void layer_stops(void)
{
    map(0);
    setenv("ALLOCATIONS_LEFT", "0", 1);
    bind_new_buffer(GL_UNIFORM_BUFFER);
    fill(FAR, LONGEST, 1);
    require_part(0, SIZE);
}

/* For the driver of write_only.c. */
static void one_byte(void)
{
    map(0);
    fill(FAR, 1, 1);
    glCopyNamedBufferSubData(buffer, other, 0, 0, SIZE);
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {
        {"write_only", write_only},
        {"read_and_write", read_and_write},
        {"same_page", same_page},
        {"own_fault_handler", own_fault_handler},
        {"thread_and_child", thread_and_child},
        {"closed_descriptors", closed_descriptors},
        {"same_address", same_address},
        {"refused_end", refused_end},
        {"indices_from_gl", indices_from_gl},
        {"layer_stops", layer_stops},
        {"one_byte", one_byte},
        {0},
    };
    return play_scene(scenes, argc, argv);
}
