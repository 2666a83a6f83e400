#include "validators/check.h"

const Family mismatch_family = {0};
