# coef(), confint() and fitted().

coef.epifit_result <- function(object, parm = NULL, region = NULL, ...) {
  refuse_others("coef", ...)
  rows <- estimates_of(object, parm, region)
  stats::setNames(rows$estimate, rows$label)
}

confint.epifit_result <- function(object, parm = NULL, level = 0.95, region = NULL, ...) {
  refuse_others("confint", ...)
  if (!isTRUE(all.equal(level, 0.95))) {
    refuse("wrong_level", "epifit's intervals are of 95% only", "leave `level` out")
  }
  rows <- estimates_of(object, parm, region)
  matrix(c(rows$lower, rows$upper), ncol = 2, dimnames = list(rows$label, c("2.5 %", "97.5 %")))
}

fitted.epifit_result <- function(object, region = NULL, ...) {
  refuse_others("fitted", ...)
  table <- if (is.null(object$fitted)) object$compare_fitted else object$fitted
  if (is.null(table)) {
    refuse("no_table", "this result has no fitted values", "fit() and compare() give them")
  }
  in_regions(table, region)
}

in_regions <- function(table, region) {
  if (is.null(region)) {
    return(table)
  }
  regions <- regions_in(table)
  table[order(match(regions, chosen_regions(regions, region)), na.last = NA), ]
}

# A bare number cannot show its status, so one that should not be quoted becomes NA, with a warning.
estimates_of <- function(result, parm, region) {
  rows <- chosen_estimates(in_regions(labelled_estimates(result), region), parm)
  doubts <- c(
    unidentified = "The data cannot tell %s: given as NA.",
    at_bound = "The search stopped at a limit for %s: given as NA.",
    partial = "Most of the infections behind %s have yet to be reported."
  )
  for (status in intersect(names(doubts), rows$status)) {
    these <- rows[rows$status == status, ]
    regions <- unique(these$region[is_given(these$region)])
    warn(status, sprintf(doubts[[status]], first_few(these$label)), regions)
  }
  rows[is_doubtful(rows$status), c("estimate", "lower", "upper")] <- list(NA_real_)
  rows
}

is_doubtful <- function(status) status %in% c("unidentified", "at_bound")

# Labels are such as "R0[2]", "North:R0[2]", "dispersion" and "Rt[2020-05-06]".
labelled_estimates <- function(result) {
  if (!is.null(result$parameters)) {
    rows <- result$parameters
    rows <- rows[!rows$status %in% c("fixed", "assumed"), ]
    index <- as_text(rows$window)
  } else if (!is.null(result$rt)) {
    rows <- result$rt
    rows$estimate <- rows$Rt
    rows$parameter <- rep("Rt", nrow(rows))
    index <- as_text(rows$date)
  } else {
    refuse("no_table", "this result has no estimates", "fit(), rt() and report() give them")
  }
  rows$label <- paste0(
    ifelse(is_given(rows$region), paste0(rows$region, ":"), ""), rows$parameter,
    ifelse(is.na(index), "", paste0("[", index, "]"))
  )
  rows
}

chosen_estimates <- function(rows, parm) {
  if (is.null(parm)) {
    return(rows)
  }
  found <- lapply(parm, function(one) {
    if (is.numeric(one)) {
      which(seq_len(nrow(rows)) == one)
    } else {
      which(rows$parameter == one | rows$label == one)
    }
  })
  if (any(lengths(found) == 0)) {
    refuse(
      "no_such_estimate", sprintf("there is no estimate '%s'", parm[lengths(found) == 0][1]),
      sprintf("choose from %s; held values are in $parameters", toString(unique(rows$parameter)))
    )
  }
  rows[unlist(found), ]
}
