/* What shaders do with their blocks, images and counters. GL does not tell, so it is read from their source.
 */
#pragma once

/* With none of these, the shaders are known to leave the memory alone. */
typedef enum Access {
    ACCESS_MAY_READ = 1 << 0, /* it is not ruled out, */
    ACCESS_MAY_WRITE = 1 << 1,
    ACCESS_READS = 1 << 2, /* or code that main() reaches does it, though perhaps under an `if` */
    ACCESS_WRITES = 1 << 3,
    ACCESS_ATOMIC = 1 << 4, /* every write that may happen is an atomic operation */
    ACCESS_UNKNOWN = ACCESS_MAY_READ | ACCESS_MAY_WRITE,
    ACCESS_READ_ONLY = ACCESS_MAY_READ | ACCESS_READS,
} Access;
