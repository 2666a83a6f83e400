/* The real driver, loaded at run time through EGL. It stays loaded until the process ends. */
#pragma once

#include "api/payload.h"
#include "api/text.h"
#include "generated/signatures.h"

/* An EGLDisplay, EGLConfig, EGLContext or EGLSurface. 0 is none. */
typedef uintptr_t EglHandle;

/* Opens a display that needs no window system. On failure returns 0, and `error` gets the cause. */
EglHandle driver_open(Text *error);
bool display_has_extension(EglHandle display, const char *name);

/* Null when the driver has no such function. */
DriverFunction driver_function(FunctionId function);

/* For the player's own calls: REAL(glClear, mask). A function that the driver lacks does nothing and gives 0.
 */
#define REAL(name, ...) ((Signature_##name)driver_function_or_nothing(FN_##name))(__VA_ARGS__)
DriverFunction driver_function_or_nothing(FunctionId function);

/* Calls a GL function with a record's arguments, and widens its result. */
typedef Value (*Invoker)(DriverFunction function, const Value *args);
extern const Invoker invokers[FUNCTION_COUNT];

/* The current context's state. What its version lacks is 0, which is also the default of all that is asked.
 */
GLint driver_integer(GLenum name);

/* False between glBegin and glEnd, where every query fails. */
bool driver_answers(void);

/* Forgets the errors that earlier calls raised. */
void driver_clear_errors(void);
