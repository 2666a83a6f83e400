/* A program's link, and its uniforms since then. */
#include "tools/state/follow/changes.h"
#include "validators/subject.h"
#include "validators/uniform/setters.h"

enum { MOST_ELEMENTS = 4096 };

void follow_build(const Change *change)
{
    Object *built = change->does->creates >= 0
                        ? object_find(change->context, OBJECT_PROGRAM, (GLuint)change->call->result.u)
                        : call_subject(change->context, change->call);
    if (!built || built->kind != OBJECT_PROGRAM)
        return;
    entry_table_clear(entry_table_of(built));
    entry_write(entry_table_of(built), MARK_BUILD, 0, change->by);
}

static void transpose(Piece *piece, Setter setter)
{
    const Piece given = *piece;
    for (int i = 0; i < piece->count; i++)
        piece->numbers[i] = given.numbers[i % setter.rows * setter.columns + i / setter.rows];
}

/* Values past the end of an array are ignored. GL 4.6 core §7.6.1. */
static int64_t elements_set(const Call *call, const Program *program, GLint location)
{
    const Resource *uniform = program_uniform_at(program, location);
    int64_t room = uniform ? (int64_t)uniform->location + uniform->size - location : MOST_ELEMENTS;
    SamplerRun samplers = program_samplers_at((Program *)program, location, MOST_ELEMENTS);
    int64_t count = call_argument(call, ARG_count, 1);
    room = samplers.count ? (int64_t)samplers.count : room;
    return count < room ? count : room;
}

void follow_uniform(const Change *change)
{
    const Call *call = change->call;
    Object *subject = call_subject(change->context, call);
    if (!subject || subject->kind != OBJECT_PROGRAM)
        return;
    EntryTable *table = entry_table_of(subject);
    GLint location = change->does->slot_at < 0 ? -1 : (GLint)call->args[change->does->slot_at].i;
    if (location < 0)
        return;
    if (change->does->slot != SLOT_UNIFORM) {
        entry_write(table, change->does->slot == SLOT_UNIFORM_BLOCK ? MARK_UNIFORM_BLOCK : MARK_STORAGE_BLOCK,
                    location, change->by);
        return;
    }
    Setter setter = setter_of(call->function);
    /* A double cannot hold every 64-bit integer or handle. */
    if (setter.base < GLSL_FLOAT || setter.base > GLSL_UINT) {
        entry_write(table, MARK_UNIFORM, location, change->by)->call = copy_for_entry(call);
        return;
    }
    int size = setter.columns * setter.rows;
    Reading reading = {role_position(call->function, ARG_value)};
    if (reading.position < 0)
        reading.position = change->does->slot_at + 1;
    for (int64_t i = 0, count = elements_set(call, (Program *)subject, location); i < count; i++) {
        Piece piece = {change->by, size};
        if (read_numbers(call, reading, piece.numbers, size) < size)
            return;
        if (call_argument(call, ARG_transpose, false))
            transpose(&piece, setter);
        entry_write(table, MARK_UNIFORM, (uint32_t)(location + i), change->by)->piece = piece;
        reading.skipped += size;
    }
}

Piece uniform_at(const Program *program, GLint location)
{
    const Entry *entry = entry_find(entry_table_find(program), MARK_UNIFORM, (uint32_t)location);
    return entry ? entry->piece : (Piece){0};
}
