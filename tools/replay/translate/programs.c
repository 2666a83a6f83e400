#include "tools/replay/translate/programs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "tools/replay/driver_gaps.h"

typedef struct Slot {
    SlotKind kind;
    GLenum stage; /* for subroutines, else 0 */
} Slot;

static uint64_t slot_key(Slot slot, int64_t recorded)
{
    return (uint64_t)slot.kind << 48 | (uint64_t)(uint16_t)slot.stage << 32 | (uint32_t)recorded;
}

static NumberMap *moved_slots(const PlayedGroup *group, GLuint program)
{
    return (NumberMap *)(uintptr_t)number_map_get(&group->programs, program, 0);
}

static void free_slots(void *slots)
{
    number_map_clear(slots, NULL);
    free(slots);
}

void programs_forget(PlayedGroup *group, GLuint program)
{
    NumberMap *slots = moved_slots(group, program);
    if (slots)
        free_slots(slots);
    number_map_remove(&group->programs, program);
}

void programs_free(PlayedGroup *group)
{
    number_map_clear(&group->programs, free_slots);
}

static void learn(PlayedGroup *group, GLuint program, Slot slot, int64_t recorded, GLint actual)
{
    NumberMap *slots = moved_slots(group, program);
    if (!slot.kind || (GLint)recorded < 0 || (!slots && (GLint)recorded == actual))
        return;
    if (!slots) {
        slots = allocate(1, sizeof *slots);
        number_map_set(&group->programs, program, (uintptr_t)slots);
    }
    number_map_set(slots, slot_key(slot, recorded), (uint32_t)actual);
}

static GLint translate(const PlayedGroup *group, GLuint program, Slot slot, int64_t recorded)
{
    const NumberMap *slots = moved_slots(group, program);
    return (GLint)(slots ? number_map_get(slots, slot_key(slot, recorded), recorded) : (uint64_t)recorded);
}

static GLint program_integer(GLuint program, GLenum name)
{
    GLint value = 0;
    REAL(glGetProgramiv, program, name, &value);
    return value;
}

/* Attribute locations are spread through vertex arrays that serve many programs, so they cannot be translated
 * call by call. The program is linked again with the recorded ones. */
static void move_attributes(Player *player, const ProgramFact *fact, GLuint program)
{
    const Variable *attributes = fact->attributes.items;
    bool moved = false;
    for (size_t i = 0; i < fact->attributes.count && !moved; i++) {
        GLint actual =
            attributes[i].location < 0 ? -1 : REAL(glGetAttribLocation, program, attributes[i].name);
        moved = actual >= 0 && actual != attributes[i].location;
    }
    if (!moved)
        return;
    if (!program_integer(program, GL_ATTACHED_SHADERS)) {
        complain(player, PLAY_DEPARTURE,
                 "program %" PRId64
                 " has other attribute locations on this driver, and no shaders to link again",
                 fact->name);
        return;
    }
    for (size_t i = 0; i < fact->attributes.count; i++) {
        char *name = copy_text(attributes[i].name, strcspn(attributes[i].name, "["));
        if (attributes[i].location >= 0)
            REAL(glBindAttribLocation, program, (GLuint)attributes[i].location, name);
        free(name);
    }
    REAL(glLinkProgram, program);
}

/* Programs count on the elements of an array having consecutive locations. */
static void learn_elements(PlayedGroup *group, GLuint program, const Variable *array)
{
    size_t length = strlen(array->name);
    if (length > 3 && strcmp(array->name + length - 3, "[0]") == 0)
        length -= 3;
    Text name = {0};
    GLint actual = 0;
    for (int64_t i = 1; i < array->size && actual >= 0; i++) {
        text_clear(&name);
        text_printf(&name, "%.*s[%" PRId64 "]", (int)length, array->name, i);
        actual = REAL(glGetUniformLocation, program, text_string(&name));
        learn(group, program, (Slot){SLOT_UNIFORM}, (GLint)array->location + i, actual);
    }
    text_free(&name);
}

void programs_match_link(Player *player, const ProgramFact *fact)
{
    PlayedGroup *group = player->context->group;
    GLuint program = renaming_use(context_names(player->context, OBJECT_PROGRAM), (GLuint)fact->name);
    if (!fact->linked || !REAL(glIsProgram, program))
        return;
    programs_forget(group, program);
    if (program_integer(program, GL_LINK_STATUS))
        move_attributes(player, fact, program);
    if (!program_integer(program, GL_LINK_STATUS)) {
        gaps_explain_link(player, fact, program);
        return;
    }
    const Variable *uniforms = fact->uniforms.items, *blocks = fact->blocks.items;
    for (size_t i = 0; i < fact->uniforms.count; i++)
        learn_elements(group, program, &uniforms[i]);
    for (size_t i = 0; i < fact->uniforms.count; i++)
        learn(group, program, (Slot){SLOT_UNIFORM}, uniforms[i].location,
              REAL(glGetUniformLocation, program, uniforms[i].name));
    for (size_t i = 0; i < fact->blocks.count; i++)
        learn(group, program, (Slot){SLOT_UNIFORM_BLOCK}, blocks[i].location,
              (GLint)REAL(glGetUniformBlockIndex, program, blocks[i].name));
}

/* What the index of a resource of this interface is, or its location. */
static Slot slot_of_interface(GLenum interface, bool location)
{
    static const GLenum stages[] = {GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
                                    GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,     GL_COMPUTE_SHADER};
    GLenum first = location ? GL_VERTEX_SUBROUTINE_UNIFORM : GL_VERTEX_SUBROUTINE;
    if (interface - first < COUNT_OF(stages))
        return (Slot){location ? SLOT_SUBROUTINE_UNIFORM : SLOT_SUBROUTINE, stages[interface - first]};
    if (location)
        return (Slot){interface == GL_UNIFORM ? SLOT_UNIFORM : SLOT_NONE};
    return (Slot){interface == GL_UNIFORM_BLOCK          ? SLOT_UNIFORM_BLOCK
                  : interface == GL_SHADER_STORAGE_BLOCK ? SLOT_STORAGE_BLOCK
                                                         : SLOT_NONE};
}

/* A program that walks through its blocks learns each one's name from its index. */
static void learn_from_name(PlayedGroup *group, GLuint program, GLenum interface, int64_t recorded,
                            const Data *recorded_name)
{
    if (!recorded_name)
        return;
    char *name = copy_text(recorded_name->bytes, recorded_name->size);
    GLuint actual = interface == GL_UNIFORM_BLOCK ? REAL(glGetUniformBlockIndex, program, name)
                                                  : REAL(glGetProgramResourceIndex, program, interface, name);
    if (actual != GL_INVALID_INDEX)
        learn(group, program, slot_of_interface(interface, false), recorded, (GLint)actual);
    free(name);
}

static bool has_stage(SlotKind kind)
{
    return kind == SLOT_SUBROUTINE || kind == SLOT_SUBROUTINE_UNIFORM;
}

void programs_learn_slot(Player *player, const Call *call, const Value *args, Value result)
{
    PlayedGroup *group = player->context->group;
    GLuint program = (GLuint)args[0].u;
    SlotKind kind = parameter_slot(call->function, functions[call->function].parameter_count);
    if (call->unfinished || call->error || !REAL(glIsProgram, program))
        return;
    if (call->function == FN_glGetActiveUniformBlockName)
        learn_from_name(group, program, GL_UNIFORM_BLOCK, call->args[1].i, call_data(call, 4));
    else if (call->function == FN_glGetProgramResourceName)
        learn_from_name(group, program, args[1].u, call->args[2].i, call_data(call, 5));
    else if (kind)
        learn(group, program, (Slot){kind, has_stage(kind) ? args[1].u : 0}, call->result.i, (GLint)result.i);
    else
        learn(group, program, slot_of_interface(args[1].u, call->function == FN_glGetProgramResourceLocation),
              call->result.i, (GLint)result.i);
}

/* The program to which glUniform goes, or that runs a stage. */
static GLuint program_in_use(const PlayedContext *context, GLenum stage)
{
    if (context->listed_program && driver_integer(GL_LIST_INDEX))
        return context->listed_program;
    GLint program = driver_integer(GL_CURRENT_PROGRAM);
    GLint pipeline = program ? 0 : driver_integer(GL_PROGRAM_PIPELINE_BINDING);
    if (pipeline)
        REAL(glGetProgramPipelineiv, pipeline, stage ? stage : GL_ACTIVE_PROGRAM, &program);
    return program;
}

Value programs_translate_slot(Player *player, const Call *call, const Value *args, int index, SlotKind kind)
{
    const PlayedContext *context = player->context;
    if (number_map_is_empty(&context->group->programs))
        return call->args[index];
    Slot slot = {kind, has_stage(kind) ? args[0].u : 0};
    bool names_program = functions[call->function].parameters[0].object == OBJECT_PROGRAM;
    GLuint program = names_program ? (GLuint)args[0].u : program_in_use(context, slot.stage);
    return (Value){.i = translate(context->group, program, slot, call->args[index].i)};
}

void programs_translate_subroutines(Player *player, GLenum stage, const Data *recorded, GLuint *actual,
                                    size_t count)
{
    const PlayedGroup *group = player->context->group;
    GLuint program = program_in_use(player->context, stage);
    for (size_t i = 0; i < count; i++) {
        size_t location =
            (size_t)translate(group, program, (Slot){SLOT_SUBROUTINE_UNIFORM, stage}, (int64_t)i);
        if (location < count)
            actual[location] = translate(group, program, (Slot){SLOT_SUBROUTINE, stage},
                                         data_element(recorded, TYPE_UINT32, i).i);
    }
}
