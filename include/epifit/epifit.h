/* epifit: fit epidemic models to case bulletins. This header is the whole public API.
 *
 * The library never prints or exits, and has no mutable global state. A function that can fail
 * returns an epifit_status and fills the caller's epifit_error. A function that makes an object
 * sets the caller's pointer to it, or to NULL when it fails, and the caller frees it with the _free
 * function of its type. Each of those accepts NULL.
 *
 * Later releases keep this source compatible: they only add functions, fields at the end of a
 * struct, and values at the end of an enum. So start options from their _defaults function or from
 * zeros, as each says, set fields by name, and expect values that you do not know. A release in
 * which a struct grows changes the shared library's soname, and programs must then be rebuilt.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef EPIFIT_H
#define EPIFIT_H

#include <epifit/analyze.h>
#include <epifit/base.h>
#include <epifit/batch.h>
#include <epifit/bulletin.h>
#include <epifit/call.h>
#include <epifit/compare.h>
#include <epifit/fit.h>
#include <epifit/forecast.h>
#include <epifit/indicators.h>
#include <epifit/load.h>
#include <epifit/model.h>
#include <epifit/nowcast.h>
#include <epifit/output.h>
#include <epifit/report.h>
#include <epifit/reproduce.h>
#include <epifit/rt.h>
#include <epifit/series.h>
#include <epifit/shard.h>
#include <epifit/simulate.h>
#include <epifit/table.h>

#endif
