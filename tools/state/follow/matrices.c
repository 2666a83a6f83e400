/* The fixed pipeline's matrices. GL 4.6 compatibility §12.1.1. */
#include <math.h>

#include "tools/state/follow/changes.h"
#include "validators/fixed/matrices.h"

enum { DEEPEST_STACK = 256 };

static const Matrix identity = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};

const Matrix *top_matrix(const Context *context, size_t stack)
{
    const Matrices *matrices = stack < STACK_COUNT ? &context_annex(context)->matrices[stack] : NULL;
    return matrices && matrices->depth ? &matrices->items[matrices->depth - 1] : &identity;
}

static void transform(const double matrix[16], const double from[4], double to[4])
{
    for (int row = 0; row < 4; row++)
        to[row] = matrix[row] * from[0] + matrix[4 + row] * from[1] + matrix[8 + row] * from[2] +
                  matrix[12 + row] * from[3];
}

/* Of the matrix whose columns are these. */
static double determinant(const double *a, const double *b, const double *c, const double *d)
{
    double sum = 0;
    static const uint8_t pairs[6][4] = {{0, 1, 2, 3}, {2, 0, 1, 3}, {0, 3, 1, 2},
                                        {1, 2, 0, 3}, {3, 1, 0, 2}, {2, 3, 0, 1}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const uint8_t *row = pairs[i];
        sum +=
            (a[row[0]] * b[row[1]] - a[row[1]] * b[row[0]]) * (c[row[2]] * d[row[3]] - c[row[3]] * d[row[2]]);
    }
    return sum;
}

static double determinant_of(const double m[16])
{
    return determinant(m, m + 4, m + 8, m + 12);
}

void vector_to_eye(const Context *context, double *numbers, int count)
{
    double from[4] = {0}, to[4];
    memcpy(from, numbers, count * sizeof *from);
    transform(top_matrix(context, STACK_MODELVIEW)->elements, from, to);
    memcpy(numbers, to, count * sizeof *to);
}

/* The plane times the matrix's inverse, by Cramer's rule. */
void plane_to_eye(const Context *context, double plane[4])
{
    const double *modelview = top_matrix(context, STACK_MODELVIEW)->elements;
    double given[4];
    memcpy(given, plane, sizeof given);
    for (int row = 0; row < 4; row++) {
        double replaced[16];
        for (int i = 0; i < 16; i++)
            replaced[i] = i % 4 == row ? given[i / 4] : modelview[i];
        plane[row] = determinant_of(replaced) / determinant_of(modelview);
    }
}

static void make_rotation(const double *given, double m[16])
{
    double length = sqrt(given[1] * given[1] + given[2] * given[2] + given[3] * given[3]);
    if (length == 0)
        return;
    const double axis[3] = {given[1] / length, given[2] / length, given[3] / length};
    /* Quarter turns come out exact. */
    bool is_square = fmod(given[0], 90) == 0;
    double sine = sin(given[0] * M_PI / 180), cosine = cos(given[0] * M_PI / 180);
    sine = is_square ? round(sine) : sine;
    cosine = is_square ? round(cosine) : cosine;
    for (int column = 0; column < 3; column++) {
        for (int row = 0; row < 3; row++) {
            double turn =
                row == column ? cosine : sine * axis[3 - row - column] * ((column + 1) % 3 == row ? 1 : -1);
            m[4 * column + row] = axis[row] * axis[column] * (1 - cosine) + turn;
        }
    }
}

/* `bounds` are left, right, bottom, top, near and far. */
static void make_projection(const double *bounds, bool is_frustum, double m[16])
{
    for (size_t axis = 0; axis < 3; axis++) {
        double low = bounds[2 * axis], high = bounds[2 * axis + 1], sign = axis == 2 ? -1 : 1;
        m[5 * axis] = sign * 2 * (is_frustum ? bounds[4] : 1) / (high - low);
        m[(is_frustum ? 8 : 12) + axis] = (is_frustum ? sign : -1) * (high + low) / (high - low);
    }
    if (!is_frustum)
        return;
    m[11] = -1;
    m[14] = -2 * bounds[5] * bounds[4] / (bounds[5] - bounds[4]);
    m[15] = 0;
}

static Matrix operand_of(const Call *call)
{
    const MatrixMaker *maker = &matrix_makers[call->function];
    double given[16] = {0};
    read_numbers(call, (Reading){function_takes(call->function, ARG_mode), .is_fixed = maker->is_fixed},
                 given, 16);
    Matrix operand = identity;
    double *m = operand.elements;
    for (size_t i = 0; i < 16 && (maker->shape == SHAPE_GIVEN || maker->shape == SHAPE_TRANSPOSED); i++)
        m[i] = given[maker->shape == SHAPE_GIVEN ? i : i % 4 * 4 + i / 4];
    for (size_t i = 0; i < 3 && (maker->shape == SHAPE_TRANSLATION || maker->shape == SHAPE_SCALING); i++)
        m[maker->shape == SHAPE_SCALING ? 5 * i : 12 + i] = given[i];
    if (maker->shape == SHAPE_ROTATION)
        make_rotation(given, m);
    if (maker->shape == SHAPE_ORTHO || maker->shape == SHAPE_FRUSTUM)
        make_projection(given, maker->shape == SHAPE_FRUSTUM, m);
    return operand;
}

static void multiply(Matrix *matrix, const Change *change)
{
    Matrix operand = operand_of(change->call);
    double product[16];
    for (size_t column = 0; column < 16; column += 4)
        transform(matrix->elements, operand.elements + column, product + column);
    memcpy(matrix->elements, change->does->effect == EFFECT_LOAD ? operand.elements : product,
           sizeof product);
    if (matrix->factor_count == MAX_FACTORS) {
        Author *middle = matrix->factors + MAX_FACTORS / 2;
        memmove(middle, middle + 1, (MAX_FACTORS / 2 - 1) * sizeof *middle);
        matrix->factor_count--;
    }
    matrix->factors[matrix->factor_count++] = change->by;
    double volume = determinant_of(operand.elements);
    if (!matrix->ruined_by.n && (volume == 0 || !isfinite(volume)))
        matrix->ruined_by = change->by;
}

static void push(Matrices *stack, Matrix matrix)
{
    stack->items = grow_array(stack->items, &stack->capacity, stack->depth + 1, sizeof matrix);
    stack->items[stack->depth++] = matrix;
}

void change_matrix(const Change *change)
{
    const Context *context = change->context;
    size_t place =
        stack_of_mode(context, (GLenum)call_argument(change->call, ARG_mode, context->fixed.matrix.mode));
    if (place == STACK_COUNT)
        return;
    Matrices *stack = &context_annex(context)->matrices[place];
    if (!stack->depth)
        push(stack, identity);
    Matrix *top = &stack->items[stack->depth - 1];
    Effect effect = change->does->effect;
    if (effect == EFFECT_LOAD)
        *top = identity;
    if (effect == EFFECT_LOAD || effect == EFFECT_MULTIPLY)
        multiply(top, change);
    else
        stack->moved_by = change->by;
    if (effect == EFFECT_PUSH && stack->depth < DEEPEST_STACK)
        push(stack, *top);
    if (effect == EFFECT_POP && stack->depth > 1)
        stack->depth--;
}
