#include "tools/why/lists.h"

#include <utlist.h>

#include "api/lists.h"

/* The budget ends lists that call themselves twice over. */
enum { FIRST_PRIVATE_NAME = 0xE17000, MAX_NESTING = 64, STEP_BUDGET = 1 << 22 };

typedef struct Step {
    Call *call;
    GLuint inner; /* the list of the driver's that it calls, if that is to be run whole; or 0 */
    Primitives primitives;
} Step;

typedef struct ListKey {
    int64_t group;
    uint64_t name;
} ListKey;

struct SteppedList {
    ListKey key;
    Step *steps;
    size_t count, capacity;
    UT_hash_handle hh;
};

struct Compilation {
    int64_t context;
    SteppedList *list;
    bool executes;
    Step gathering; /* its `inner` is the private list that is open, or 0 */
    Author gathered_from;
    Compilation *next;
};

static SteppedList *find_list(const Lists *lists, const Context *context, GLuint name)
{
    ListKey key = {context->shared->id, name};
    SteppedList *list = NULL;
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it cannot follow a key read as bytes
    HASH_FIND(hh, lists->table, &key, sizeof key, list);
    return list;
}

bool lists_have(const Lists *lists, const Context *context, GLuint name)
{
    return find_list(lists, context, name) != NULL;
}

static Compilation *find_compilation(const Lists *lists, const Context *context)
{
    Compilation *compilation = NULL;
    LL_SEARCH_SCALAR(lists->open, compilation, context, context->id);
    return compilation;
}

bool lists_only_compile(const Lists *lists, const Context *context)
{
    const Compilation *compilation = context ? find_compilation(lists, context) : NULL;
    return compilation && !compilation->executes;
}

static void emit(const Lists *lists, Author by, FunctionId function, uint64_t first, uint64_t second)
{
    Value args[] = {{.u = first}, {.u = second}};
    lists->host.emit(lists->host.user, &(Call){by.n, function, by.site, args});
}

static Call *call_of_list(Author by, GLuint name)
{
    return call_copy(&(Call){by.n, FN_glCallList, by.site, &(Value){.u = name}}, 0);
}

static void add_step(SteppedList *list, Step step)
{
    list->steps = grow_array(list->steps, &list->capacity, list->count + 1, sizeof step);
    list->steps[list->count++] = step;
}

static void free_list(SteppedList *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->steps[i].call);
    free(list->steps);
    free(list);
}

/* The driver frees a private list's content when its name is used again. */
static void remove_list(Lists *lists, SteppedList *list)
{
    for (const Step *step = list->steps; step < list->steps + list->count; step++) {
        if (step->inner && step->inner != list->key.name) {
            lists->spare_names = grow_array(lists->spare_names, &lists->spare_capacity,
                                            lists->spare_count + 1, sizeof(GLuint));
            lists->spare_names[lists->spare_count++] = step->inner;
        }
    }
    HASH_DEL(lists->table, list);
    free_list(list);
}

static SteppedList *create_list(const Context *context, GLuint name)
{
    SteppedList *list = allocate(1, sizeof *list);
    list->key = (ListKey){context->shared->id, name};
    return list;
}

static void install_list(Lists *lists, const Context *context, SteppedList *list)
{
    SteppedList *old = find_list(lists, context, (GLuint)list->key.name);
    if (old)
        remove_list(lists, old);
    HASH_ADD(hh, lists->table, key, sizeof list->key, list);
}

void lists_add_glyph(Lists *lists, const Context *context, const GlyphFact *glyph)
{
    GLuint name = (GLuint)glyph->list;
    SteppedList *list = create_list(context, name);
    add_step(list, (Step){call_of_list((Author){0}, name),
                          name,
                          {PRIMITIVE_PIXELS, .count = glyph->width > 0 && glyph->height > 0}});
    install_list(lists, context, list);
}

static void run_step(const Lists *lists, const Context *context, const Step *step, Author by, int depth,
                     size_t *budget)
{
    if (step->inner || semantics[step->call->function].effect != EFFECT_CALL) {
        lists->host.run(lists->host.user, step->call, step->inner ? &step->primitives : NULL, by);
        return;
    }
    GLuint base = context->core.list_base;
    for (size_t i = 0, count = depth < MAX_NESTING ? call_list_count(step->call) : 0; i < count && *budget;
         i++) {
        const SteppedList *list = find_list(lists, context, call_list_at(step->call, base, i));
        --*budget;
        for (size_t each = 0; list && each < list->count && *budget; each++, --*budget) {
            run_step(lists, context, &list->steps[each], by, depth + 1, budget);
            if (!*budget)
                return;
        }
    }
}

static void run(const Lists *lists, const Context *context, const Step *step, Author by)
{
    size_t budget = STEP_BUDGET;
    run_step(lists, context, step, by, 0, &budget);
}

static void finish_step(const Lists *lists, const Context *context, Compilation *compilation, Step step,
                        Author by)
{
    add_step(compilation->list, step);
    if (compilation->executes)
        run(lists, context, &step, by);
}

static void open_private(Lists *lists, Compilation *compilation, Author by)
{
    GLuint name = lists->spare_count ? lists->spare_names[--lists->spare_count]
                                     : FIRST_PRIVATE_NAME + lists->private_count++;
    compilation->gathering = (Step){call_of_list(by, name), name};
    compilation->gathered_from = by;
    emit(lists, by, FN_glNewList, name, GL_COMPILE);
}

static void close_private(const Lists *lists, const Context *context, Compilation *compilation)
{
    Step step = compilation->gathering;
    if (!step.inner)
        return;
    compilation->gathering = (Step){0};
    emit(lists, compilation->gathered_from, FN_glEndList, 0, 0);
    finish_step(lists, context, compilation, step, compilation->gathered_from);
}

/* Whether a call can follow the draws of the open private list. A trial takes back what it sets. */
static bool can_join(const Primitives *drawn, const Call *call)
{
    PrimitiveKind kind = call_primitive_kind(call);
    if (drawn->is_open || kind != PRIMITIVE_NONE)
        return drawn->is_open || kind == drawn->kind;
    bool is_attribute =
        semantics[call->function].effect == EFFECT_SET && function_has(call->function, FLAG_IN_BEGIN_END);
    return drawn->kind != PRIMITIVE_NONE && (is_attribute || call->function == FN_glShadeModel);
}

static bool reads_memory(const Call *call)
{
    return call_primitive_kind(call) != PRIMITIVE_NONE || function_takes(call->function, ARG_data) ||
           function_has(call->function, FLAG_READS_ARRAYS);
}

static void compile(Lists *lists, const Context *context, Compilation *compilation, const Call *call)
{
    Step *gathering = &compilation->gathering;
    if (gathering->inner && !can_join(&gathering->primitives, call))
        close_private(lists, context, compilation);
    if (!gathering->inner && !reads_memory(call)) {
        finish_step(lists, context, compilation, (Step){call_copy(call, SIZE_MAX)}, author_of(call));
        return;
    }
    if (!gathering->inner)
        open_private(lists, compilation, author_of(call));
    lists->host.emit(lists->host.user, call);
    primitives_add(&gathering->primitives, call);
    if (compilation->executes && !gathering->primitives.is_open)
        close_private(lists, context, compilation);
}

static void begin_list(Lists *lists, const Context *context, const Call *call)
{
    GLuint name = (GLuint)call_argument(call, ARG_list, 0);
    GLenum mode = (GLenum)call_argument(call, ARG_mode, 0);
    if (call->error || !name || (mode != GL_COMPILE && mode != GL_COMPILE_AND_EXECUTE) || context->live.es ||
        context->live.core || context->core.begun_at)
        return;
    Compilation *compilation = allocate(1, sizeof *compilation);
    *compilation = (Compilation){context->id, create_list(context, name), mode == GL_COMPILE_AND_EXECUTE};
    LL_PREPEND(lists->open, compilation);
}

/* The driver needs the list itself for a glCallList that a private list has between glBegin and glEnd. */
static void end_list(Lists *lists, const Context *context, Compilation *compilation, Author by)
{
    close_private(lists, context, compilation);
    SteppedList *list = compilation->list;
    emit(lists, by, FN_glNewList, list->key.name, GL_COMPILE);
    for (size_t i = 0; i < list->count; i++)
        lists->host.emit(lists->host.user, list->steps[i].call);
    emit(lists, by, FN_glEndList, 0, 0);
    install_list(lists, context, list);
    LL_DELETE(lists->open, compilation);
    free(compilation);
}

static void delete_lists(Lists *lists, const Context *context, const Call *call)
{
    uint64_t first = (GLuint)call_argument(call, ARG_list, 0);
    int64_t range = call_argument(call, ARG_range, 0);
    SteppedList *list = NULL, *next = NULL;
    if (range > HASH_COUNT(lists->table)) {
        HASH_ITER (hh, lists->table, list, next)
            if (list->key.group == context->shared->id && list->key.name - first < (uint64_t)range)
                remove_list(lists, list);
        return;
    }
    for (int64_t i = 0; i < range; i++)
        if ((list = find_list(lists, context, (GLuint)(first + i))))
            remove_list(lists, list);
}

void lists_call(Lists *lists, const Context *context, const Call *call)
{
    FunctionId function = call->function;
    Compilation *compilation = context && lists->open ? find_compilation(lists, context) : NULL;
    if (compilation && call_is_compiled(call)) {
        compile(lists, context, compilation, call);
    } else if (context && function == FN_glNewList) {
        if (!compilation)
            begin_list(lists, context, call);
    } else if (compilation && function == FN_glEndList) {
        end_list(lists, context, compilation, author_of(call));
    } else if (context && semantics[function].effect == EFFECT_CALL) {
        run(lists, context, &(Step){(Call *)call}, author_of(call));
    } else {
        if (context && function == FN_glDeleteLists && !call->error)
            delete_lists(lists, context, call);
        if (compilation && function_has(function, FLAG_READS_FRAMEBUFFER) &&
            !compilation->gathering.primitives.is_open)
            close_private(lists, context, compilation);
        lists->host.run(lists->host.user, call, NULL, author_of(call));
    }
}

void lists_free(Lists *lists)
{
    Compilation *compilation = NULL, *next = NULL;
    LL_FOREACH_SAFE (lists->open, compilation, next) {
        free(compilation->gathering.call);
        free_list(compilation->list);
        free(compilation);
    }
    HASH_FREE(lists->table, free_list);
    free(lists->spare_names);
}
