#include "shim/queries/program_resources.h"

#include <stdlib.h>

#include "api/memory.h"
#include "validators/program/glsl_types.h"

enum { NAME_SIZE = 1024 };

typedef struct Interface {
    GLuint program;
    GLenum name;
    GLint count;
    void (*get)(GLuint, GLenum, GLuint, GLsizei, const GLenum *, GLsizei, GLsizei *, GLint *);
    void (*get_name)(GLuint, GLenum, GLuint, GLsizei, GLsizei *, char *);
} Interface;

Variable *variables_add(List *list, const char *name, GLenum type, GLint location, GLint size)
{
    /* The capacity is not kept: it is the count, rounded up to a power of two. */
    size_t capacity = list->count;
    Variable *items = (Variable *)list->items;
    if (!(capacity & (capacity - 1)))
        list->items = items = grow_array(items, &capacity, capacity ? 2 * capacity : 1, sizeof *items);
    items[list->count] =
        (Variable){.name = copy_string(name), .type = type, .location = location, .size = size};
    return &items[list->count++];
}

void variables_free(List list)
{
    for (size_t i = 0; i < list.count; i++)
        free((char *)((const Variable *)list.items)[i].name);
    free((void *)list.items);
}

static Interface interface_of(Driver *driver, const ProgramFact *fact, GLenum name)
{
    Interface interface = {(GLuint)fact->name, name, property_in(fact->properties, name),
                           (void *)driver_spelling(driver, FN_glGetProgramResourceiv),
                           (void *)driver_spelling(driver, FN_glGetProgramResourceName)};
    if (!interface.get || !interface.get_name)
        interface.count = 0;
    return interface;
}

static GLint property(const Interface *interface, GLint index, GLenum name)
{
    GLint value = 0;
    interface->get(interface->program, interface->name, index, 1, &name, 1, NULL, &value);
    return value;
}

static Variable *add_named(List *list, const Interface *interface, GLint index)
{
    char name[NAME_SIZE] = "";
    interface->get_name(interface->program, interface->name, index, NAME_SIZE, NULL, name);
    return variables_add(list, name, GL_NONE, index, 1);
}

static void add_located(List *list, const Interface *interface, GLint index)
{
    Variable *variable = add_named(list, interface, index);
    variable->type = property(interface, index, GL_TYPE);
    variable->location = property(interface, index, GL_LOCATION);
    variable->size = property(interface, index, GL_ARRAY_SIZE);
}

/* The interfaces hold the inputs of the program's first stage and the outputs of its last, whichever those
 * are. */
static void read_inputs_and_outputs(Driver *driver, ProgramFact *fact)
{
    bool is_separable = property_in(fact->properties, GL_PROGRAM_SEPARABLE) > 0;
    Interface inputs = interface_of(driver, fact, GL_PROGRAM_INPUT);
    for (GLint i = 0; is_separable && i < inputs.count; i++)
        if (!property(&inputs, i, GL_REFERENCED_BY_VERTEX_SHADER))
            add_located(&fact->stage_inputs, &inputs, i);
    Interface outputs = interface_of(driver, fact, GL_PROGRAM_OUTPUT);
    for (GLint i = 0; i < outputs.count; i++) {
        if (property(&outputs, i, GL_REFERENCED_BY_FRAGMENT_SHADER))
            add_located(&fact->outputs, &outputs, i);
        else if (is_separable)
            add_located(&fact->stage_outputs, &outputs, i);
    }
}

static void read_feedback_buffers(Driver *driver, ProgramFact *fact)
{
    Interface buffers = interface_of(driver, fact, GL_TRANSFORM_FEEDBACK_BUFFER);
    for (GLint i = 0; i < buffers.count; i++) {
        Variable *buffer = variables_add(&fact->feedback_buffers, "", GL_NONE, i, 1);
        buffer->binding = property(&buffers, i, GL_BUFFER_BINDING);
        buffer->data_size = property(&buffers, i, GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE);
    }
}

/* Where a member of a block ends at the earliest; 0 in an array whose length the buffer decides. */
static int64_t end_of_member(const Interface *members, GLint index)
{
    bool is_storage = members->name == GL_BUFFER_VARIABLE;
    int64_t outer = is_storage ? property(members, index, GL_TOP_LEVEL_ARRAY_SIZE) : 1;
    int64_t inner = property(members, index, GL_ARRAY_SIZE);
    if (!outer || !inner)
        return 0;
    /* For an array of scalars, drivers may give the same dimension as both. */
    int64_t outer_span = is_storage ? (outer - 1) * property(members, index, GL_TOP_LEVEL_ARRAY_STRIDE) : 0;
    int64_t inner_span = (inner - 1) * property(members, index, GL_ARRAY_STRIDE);
    const GlslType *type = glsl_type(property(members, index, GL_TYPE));
    bool by_rows = type->columns > 1 && property(members, index, GL_IS_ROW_MAJOR);
    int64_t vectors = by_rows ? type->rows : type->columns, components = by_rows ? type->columns : type->rows;
    /* The types of extensions may be as small as a byte. */
    int64_t component_size = type->base == GLSL_UNKNOWN ? 1 : (int64_t)sizeof(GLint);
    return property(members, index, GL_OFFSET) + (outer_span > inner_span ? outer_span : inner_span) +
           (vectors - 1) * property(members, index, GL_MATRIX_STRIDE) + components * component_size;
}

static void measure_blocks(List blocks, Interface members)
{
    Variable *items = (Variable *)blocks.items;
    for (GLint i = 0; blocks.count && i < members.count; i++) {
        GLint block = property(&members, i, GL_BLOCK_INDEX);
        int64_t end = block >= 0 && (size_t)block < blocks.count ? end_of_member(&members, i) : 0;
        if (end && end > items[block].members_end)
            items[block].members_end = end;
    }
}

static void read_storage_blocks(Driver *driver, ProgramFact *fact)
{
    Interface blocks = interface_of(driver, fact, GL_SHADER_STORAGE_BLOCK);
    for (GLint i = 0; i < blocks.count; i++)
        add_named(&fact->storage_blocks, &blocks, i)->binding = property(&blocks, i, GL_BUFFER_BINDING);
    measure_blocks(fact->storage_blocks, interface_of(driver, fact, GL_BUFFER_VARIABLE));
}

static void read_counters(Driver *driver, ProgramFact *fact)
{
    if (property_in(fact->properties, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS) <= 0)
        return;
    Interface uniforms = interface_of(driver, fact, GL_UNIFORM);
    Interface buffers = interface_of(driver, fact, GL_ATOMIC_COUNTER_BUFFER);
    for (GLint i = 0; i < uniforms.count; i++) {
        if (property(&uniforms, i, GL_TYPE) != GL_UNSIGNED_INT_ATOMIC_COUNTER)
            continue;
        Variable *counter = add_named(&fact->counters, &uniforms, i);
        counter->binding =
            property(&buffers, property(&uniforms, i, GL_ATOMIC_COUNTER_BUFFER_INDEX), GL_BUFFER_BINDING);
        counter->members_end = property(&uniforms, i, GL_OFFSET) +
                               (int64_t)sizeof(GLuint) * property(&uniforms, i, GL_ARRAY_SIZE);
    }
}

void program_read_resources(Driver *driver, ProgramFact *fact)
{
    read_inputs_and_outputs(driver, fact);
    read_feedback_buffers(driver, fact);
    measure_blocks(fact->blocks, interface_of(driver, fact, GL_UNIFORM));
    read_storage_blocks(driver, fact);
    read_counters(driver, fact);
}
