#include "base/fail.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static FailureHandler *on_failure;

void fault_describe(Fault *fault, const char *section, size_t row, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(fault->cause, sizeof fault->cause, format, values);
    va_end(values);
    fault->section = section;
    fault->row = row;
}

void fail(const char *format, ...) {
    char message[2048];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    if (on_failure)
        on_failure(message);
    abort();
}

void fail_with(FailureHandler *handler) {
    on_failure = handler;
}
