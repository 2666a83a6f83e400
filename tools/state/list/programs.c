/* Lists the programs that would run: their shaders, uniforms and blocks. */
#include "api/describe.h"
#include "tools/state/list/lister.h"
#include "validators/shader/lines.h"

enum { MOST_ELEMENTS = 4096, LONGEST_NAME = 1024 };

const Program *distinct_program(const Context *context, Stage stage)
{
    const ProgramState *state = &context->programs;
    if (state->program || !state->pipeline)
        return stage == 0 ? state->program : NULL;
    for (Stage earlier = 0; earlier < stage; earlier++)
        if (state->pipeline->stages[earlier] == state->pipeline->stages[stage])
            return NULL;
    return state->pipeline->stages[stage];
}

static void list_shader(Lister *lister, Source *source, size_t earlier_of_stage)
{
    StateItem *item = list_item(lister, "%s", shader_kind(stage_of_type(source->type)));
    if (earlier_of_stage)
        text_printf(&item->name, " %zu", earlier_of_stage + 1);
    size_t lines = 0;
    LineReader reader = line_reader(source, false, true);
    for (SourceLine line; source->text && line_read(&reader, &line);)
        lines++;
    if (source->shader.name)
        text_printf(&item->text, "%s, ", object_text(&source->shader).text);
    text_printf(&item->text, source->text ? "%zu line%s" : "with no text", lines, lines == 1 ? "" : "s");
    item->version = source->hash;
    item->source = source->text ? source_hold(source) : NULL;
}

static void list_link(Lister *lister, const Program *program)
{
    static const char *const outcomes[] = {[LINK_NEVER] = "never made",
                                           [LINK_UNKNOWN] = "made, with an unknown outcome",
                                           [LINK_FAILED] = "failed",
                                           [LINK_DONE] = "succeeded"};
    StateItem *item = list_item(lister, "link");
    text_add(&item->text, outcomes[program->link]);
    item_add_author(item, entry_author(entry_table_find(program), MARK_BUILD, 0));
    size_t of_stage[STAGE_COUNT + 1] = {0};
    for (size_t i = 0; i < program->linked.count; i++) {
        Source *source = program->linked.sources[i];
        list_shader(lister, source, of_stage[stage_of_type(source->type)]++);
    }
}

static void describe_uniform(StateItem *item, const GlslType *type, const Entry *entry)
{
    static const Form forms[] = {
        [GLSL_UNKNOWN] = FORM_REAL,   [GLSL_FLOAT] = FORM_REAL,   [GLSL_DOUBLE] = FORM_DOUBLE,
        [GLSL_INT] = FORM_INTEGER,    [GLSL_UINT] = FORM_INTEGER, [GLSL_INT64] = FORM_INTEGER,
        [GLSL_UINT64] = FORM_INTEGER, [GLSL_BOOL] = FORM_BOOLEAN, [GLSL_SAMPLER] = FORM_INTEGER,
        [GLSL_IMAGE] = FORM_INTEGER};
    const Piece *piece = &entry->piece;
    int columns = type->columns * type->rows == piece->count ? type->columns : 1;
    item_add_author(item, piece->by);
    if (entry->call)
        describe_call(&item->text, entry->call);
    else
        item_set_numbers(item, forms[type->base], piece->numbers, columns, piece->count / columns);
}

/* An array has an item for each element that is set. Where its locations have gaps, it is several uniforms,
 * each named for its first element. */
static void list_uniform(Lister *lister, const Program *program, const Resource *uniform)
{
    size_t length = strnlen(uniform->name, LONGEST_NAME);
    const char *bracket =
        uniform->size > 1 && length && uniform->name[length - 1] == ']' ? strrchr(uniform->name, '[') : NULL;
    int stem = (int)(bracket ? least(length, (size_t)(bracket - uniform->name)) : length);
    unsigned long first = bracket ? strtoul(bracket + 1, NULL, 10) : 0;
    size_t before = lister->listing.count;
    for (int i = 0; i < uniform->size && i < MOST_ELEMENTS; i++) {
        uint32_t location = (uint32_t)uniform->location + i;
        const Entry *entry = entry_find(entry_table_find(program), MARK_UNIFORM, location);
        /* A damaged trace can give any number of uniforms the same location. */
        if (entry && program_uniform_at(program, (GLint)location) == uniform)
            describe_uniform(
                list_item(lister, uniform->size > 1 ? "%.*s[%lu]" : "%.*s", stem, uniform->name, first + i),
                uniform->type, entry);
    }
    if (lister->listing.count == before) {
        StateItem *item = list_item(lister, "%.*s", first ? (int)length : stem, uniform->name);
        SamplerRun sampler = program_samplers_at((Program *)program, uniform->location, 1);
        if (sampler.count && sampler.first->unit != UNIT_UNKNOWN) {
            text_printf(&item->text, "%d (never set)", sampler.first->unit);
            text_printf(&item->json, "%d", sampler.first->unit);
        } else {
            text_add(&item->text, "never set");
            text_add(&item->json, "null");
        }
    }
    for (size_t i = before; i < lister->listing.count; i++)
        lister->listing.items[i].type = uniform->type->name;
}

static void list_blocks(Lister *lister, const Program *program, GLenum target)
{
    bool is_uniform = target == GL_UNIFORM_BUFFER;
    const Resources *blocks = is_uniform ? &program->blocks : &program->storage_blocks;
    for (const Resource *block = blocks->items; block < blocks->items + blocks->count; block++) {
        StateItem *item = list_item(lister, "%s", block->name);
        item->type = is_uniform ? "uniform block" : "storage block";
        text_printf(&item->text, "binding %u: ", block->binding);
        item_add_author(item, entry_author(entry_table_find(program),
                                           is_uniform ? MARK_UNIFORM_BLOCK : MARK_STORAGE_BLOCK,
                                           block - blocks->items));
        item_add_range(item, lister->context, target, block->binding);
    }
}

static void list_uniforms(Lister *lister, const Program *program)
{
    const EntryTable *table = entry_table_find(program);
    for (size_t i = 0; i < program->uniforms.count; i++)
        list_uniform(lister, program, &program->uniforms.items[i]);
    for (const Entry *entry = table && !program->known ? table->entries : NULL; entry; entry = entry->hh.next)
        if (entry->key.mark == MARK_UNIFORM)
            describe_uniform(list_item(lister, "location %u", entry->key.index), glsl_type(0), entry);
    list_blocks(lister, program, GL_UNIFORM_BUFFER);
    list_blocks(lister, program, GL_SHADER_STORAGE_BUFFER);
}

void list_programs(Lister *lister)
{
    const ProgramState *state = &lister->context->programs;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        const Program *program = distinct_program(lister->context, stage);
        if (!program)
            continue;
        list_under(lister, state->program ? "shaders" : "the %s's program", shader_kind(stage));
        if (!state->program) {
            StateItem *item = list_item(lister, "program");
            text_add(&item->text, object_text(program).text);
            item_add_author(item, entry_author(entry_table_find(state->pipeline), MARK_STAGE, stage));
        }
        list_link(lister, program);
        list_under(lister, state->program ? "uniforms" : "the %s's uniforms", shader_kind(stage));
        list_uniforms(lister, program);
    }
}
