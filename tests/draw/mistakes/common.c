#include "tests/draw/mistakes/scene.h"

extern const Mistake sampling_mistakes[], frame_mistakes[], transfer_mistakes[];

const Mistake *const all_mistakes[] = {sampling_mistakes, frame_mistakes, transfer_mistakes, NULL};
