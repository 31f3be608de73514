// CMake writes this header.
#define PICO_SDK_VERSION_MAJOR 2
