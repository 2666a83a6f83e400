/* Makes a specimen's draw once more, with some of the pipeline's stages taken out of its way. Each stage that
 * can be lifted like this goes by the Fault that it causes. */
#pragma once

#include "tools/why/lab/bench.h"
#include "tools/why/lab/isolation.h"
#include "tools/why/lab/lab.h"
#include "tools/why/lab/twins.h"

/* All is borrowed. */
typedef struct Experiment {
    Player *player;
    const Target *target;
    const Specimen *specimen;
    Evidence *evidence;
    Bench *bench;
    Twins *twins;
    Isolation isolation;
    Faults stages; /* that are on */
    bool has_sought_twin;

    /* The last draw had no fragment. Such draws come in runs, and a query tells one sooner than the bench. */
    bool follows_loss;
} Experiment;

#define COLOR_STAGES (FAULT_BIT(FAULT_COLOR_MASK) | FAULT_BIT(FAULT_BLENDING) | FAULT_BIT(FAULT_LOGIC_OP))

Faults find_stages(const Experiment *experiment);

/* Whether the colour mask stops every channel that counts. */
bool mask_is_closed(const Experiment *experiment);

/* Makes the twin the program in use. False when there is none. */
bool use_twin(Experiment *experiment, Undo *undo);

/* Makes the draw in the state as it is. */
void rehearse(Experiment *experiment, const Batch *batch);

/* Makes it on the bench, within `rect`. */
void paint(Experiment *experiment, const Batch *batch, Faults lifted, Rect rect);

/* Makes it on the canvas, writing nothing, and tells whether any fragment gets past the tests. It needs
 * queries. */
bool count_fragments(Experiment *experiment, const Batch *batch, Faults lifted);
