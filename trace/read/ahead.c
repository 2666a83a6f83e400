#include "trace/read/ahead.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"

enum { CHUNKS = 16, STACK_SIZE = 256 << 10 };

typedef struct Chunk {
    size_t size;
    char bytes[CHUNK_SIZE];
} Chunk;

struct Ahead {
    Produce *produce;
    void *user;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t produced, taken; /* counts of chunks */
    bool stopped;
    Chunk chunks[CHUNKS];
};

/* Hands over `count` chunks, and waits for room for the next. False when no more are wanted. */
static bool hand_over(Ahead *ahead, size_t count, bool is_last)
{
    pthread_mutex_lock(&ahead->lock);
    ahead->produced = count;
    pthread_cond_signal(&ahead->changed);
    while (!is_last && !ahead->stopped && count - ahead->taken == CHUNKS)
        pthread_cond_wait(&ahead->changed, &ahead->lock);
    bool goes_on = !is_last && !ahead->stopped;
    pthread_mutex_unlock(&ahead->lock);
    return goes_on;
}

static void *run_ahead(void *argument)
{
    Ahead *ahead = argument;
    for (size_t count = 0;; count++) {
        Chunk *chunk = &ahead->chunks[count % CHUNKS];
        chunk->size = ahead->produce(ahead->user, chunk->bytes);
        if (!hand_over(ahead, count + 1, !chunk->size))
            return NULL;
    }
}

Ahead *ahead_start(Produce *produce, void *user)
{
    Ahead *ahead = allocate(1, sizeof *ahead);
    ahead->produce = produce;
    ahead->user = user;
    pthread_mutex_init(&ahead->lock, NULL);
    pthread_cond_init(&ahead->changed, NULL);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    int error = pthread_create(&ahead->thread, &attributes, run_ahead, ahead);
    pthread_attr_destroy(&attributes);
    if (!error)
        return ahead;
    free(ahead);
    return NULL;
}

void ahead_stop(Ahead *ahead)
{
    if (!ahead)
        return;
    pthread_mutex_lock(&ahead->lock);
    ahead->stopped = true;
    pthread_cond_signal(&ahead->changed);
    pthread_mutex_unlock(&ahead->lock);
    pthread_join(ahead->thread, NULL);
    free(ahead);
}

size_t ahead_take(Ahead *ahead, char *bytes)
{
    pthread_mutex_lock(&ahead->lock);
    while (ahead->taken == ahead->produced)
        pthread_cond_wait(&ahead->changed, &ahead->lock);
    pthread_mutex_unlock(&ahead->lock);

    const Chunk *chunk = &ahead->chunks[ahead->taken % CHUNKS];
    size_t size = chunk->size;
    memcpy(bytes, chunk->bytes, size);

    pthread_mutex_lock(&ahead->lock);
    ahead->taken += size > 0;
    /* A thread that was woken for each chunk would spend its time going back to sleep. */
    if (ahead->produced - ahead->taken <= CHUNKS / 2)
        pthread_cond_signal(&ahead->changed);
    pthread_mutex_unlock(&ahead->lock);
    return size;
}
