/* The PV model: first a day's start and end of production, then its steps one after another. */
#ifndef PVGEN_PV_MODEL_H
#define PVGEN_PV_MODEL_H

#include "series/kde/generator.h"

generator_model pv_model;

#endif
