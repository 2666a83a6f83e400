#include "validators/check.h"

const Family framebuffer_family = {0};
