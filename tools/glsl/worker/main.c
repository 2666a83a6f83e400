/* glvet-glslang: answers the judge's requests on its standard input, until that closes or a cap ends it. */
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "tools/glsl/wire.h"
#include "tools/glsl/worker/steps.h"

/* About a quarter of the memory, for the shaders that were used last. */
enum { MAX_KEPT_TOKENS = 1 << 20, TOKENS_FOR_UPKEEP = 50 };

typedef struct Kept {
    XXH128_hash_t key;
    Unit unit;
    UT_hash_handle hh;
} Kept;

static Kept *kept;
static size_t kept_tokens;

static XXH128_hash_t key_of(const Target *target, const ShaderSource *source)
{
    uint32_t traits[] = {source->stage, target->live,    target->es,
                         target->core,  target->version, target->webgl};
    uint64_t seed = XXH3_64bits(traits, sizeof traits);
    seed = XXH3_64bits_withSeed(&target->extensions, sizeof target->extensions, seed);
    seed = XXH3_64bits_withSeed(source->string_lengths, source->string_count * sizeof(size_t), seed);
    return XXH3_128bits_withSeed(source->text, source->length, seed);
}

static size_t weight(const Unit *unit)
{
    return unit->token_count + unit->row_count / 4 + TOKENS_FOR_UPKEEP;
}

static void set_timer(int seconds)
{
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
}

static Unit *checked_unit(const Target *target, const ShaderSource *source)
{
    XXH128_hash_t key = key_of(target, source);
    Kept *entry = NULL;
    HASH_FIND(hh, kept, &key, sizeof key, entry);
    if (entry) {
        HASH_DEL(kept, entry);
    } else {
        entry = allocate(1, sizeof *entry);
        entry->key = key;
        set_timer(MAX_SHADER_SECONDS);
        check_shader(&entry->unit, target, source);
        kept_tokens += weight(&entry->unit);
    }
    HASH_ADD(hh, kept, key, sizeof key, entry);
    return &entry->unit;
}

static void forget_oldest(void)
{
    while (kept && kept_tokens > MAX_KEPT_TOKENS) {
        Kept *oldest = kept;
        HASH_DEL(kept, oldest);
        kept_tokens -= weight(&oldest->unit);
        unit_free(&oldest->unit);
        free(oldest);
    }
}

static void answer(const Request *request)
{
    Link link = {&request->target, allocate(request->count + 1, sizeof(Unit *)), request->count,
                 request->is_separable};
    for (size_t i = 0; i < request->count; i++)
        link.units[i] = checked_unit(&request->target, &request->sources[i]);
    set_timer(MAX_SHADER_SECONDS);
    if (request->is_link)
        check_link(&link);
    judgement_send(STDIN_FILENO, request->is_link ? &link.judgement : &link.units[0]->judgement);
    judgement_free(&link.judgement);
    free(link.units);
}

static void set_limit(int resource, rlim_t value)
{
    setrlimit(resource, &(struct rlimit){value, value});
}

int main(void)
{
    set_limit(RLIMIT_CORE, 0);
#ifndef __SANITIZE_ADDRESS__
    set_limit(RLIMIT_AS, (rlim_t)MAX_SHADER_MEMORY_MIB << 20);
#endif
    /* glslang's C interface would serve an #include from the disk. Now it can open nothing. */
    set_limit(RLIMIT_NOFILE, 0);

    for (Request request = {0}; request_receive(STDIN_FILENO, &request); request_free(&request)) {
        answer(&request);
        forget_oldest();
    }
    _exit(0);
}
