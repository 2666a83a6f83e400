/* What is mapped for writing alone may not be read (GL 4.6 core §6.3), is very slow to read on a graphics
 * card, and has no pages that the kernel could watch. So a traced program that maps it persistently is given
 * ordinary memory that stands in for it.
 *
 *     program → stand-in → (the bytes that differ from the copy) → the driver's mapping, and the trace
 *
 * Before each call, what that call reads is passed on. Before one by which the program could learn that GL
 * has finished, or hand a buffer to others, all is passed on, and what GL may have written is fetched. Where
 * the kernel cannot watch pages there are no stand-ins, and the driver's mapping is compared instead. */
#pragma once

#include "shim/capture/mapping_copies.h"

/* The callers of these hold the lock. */

/* After a call that has mapped a buffer persistently. It may change the result. */
void stand_in_offer(Capture *capture, Call *call);

/* After a query of a mapping's address. */
void stand_in_correct_pointer(const Call *call);

/* Brings the copy and the driver's mapping up to date with a part of the stand-in. */
void stand_in_pass_on(MappingCopy *kept, size_t position, size_t size);

/* All of those that the thread's context can use. */
void stand_ins_pass_on(Capture *capture);

/* The thread's context may write into a part of the mapping, which stand_ins_fetch then waits for. */
void stand_in_falls_behind(Capture *capture, MappingCopy *kept, Span part);
void stand_ins_fetch(Capture *capture);

void stand_in_retire(const MappingCopy *kept);

/* Without the lock, before each call once the layer has stopped: the program still writes into them. */
void stand_ins_keep_up(void);
