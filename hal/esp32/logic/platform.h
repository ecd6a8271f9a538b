// All that the C in this folder knows of where it runs: on the chip, or on a computer in tests.
#ifndef SUNWARD_PLATFORM_H
#define SUNWARD_PLATFORM_H

// SUNWARD_ISR goes before the definition, not the declaration, of each function that an interrupt
// calls. Flash cannot be read while it is written, so such a function runs from RAM, and must not
// use constant tables, strings, floating point, or 64-bit division, which the compiler keeps in
// flash.
#ifdef ESP_PLATFORM
#include "esp_attr.h"
#define SUNWARD_ISR IRAM_ATTR
#else
#define SUNWARD_ISR
#endif

#endif
