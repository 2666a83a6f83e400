#include "validators/check.h"

const Family image_family = {0};
