#pragma once

#include <stdbool.h>
#include <stdint.h>

#define NAME_LENGTH 5

enum state { IDLE, BUSY, FAILED };

struct reading {
    bool valid;
    long time;
    uint8_t channel : 3;
    uint16_t raw : 12;
    double value;
    char name[NAME_LENGTH];
};

typedef struct __attribute__((packed)) {
    uint16_t kind;
    uint32_t sequence;
    uint32_t length;
    uint8_t payload[];
} frame;

struct device {
    enum state state;
    struct reading last[2]; // the newest first
    union {
        uint32_t address;
        uint8_t octets[4];
    };
    void (*on_change)(struct device *);
};
