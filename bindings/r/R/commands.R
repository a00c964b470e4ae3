# A function for each command.

fit <- function(data, ...) run_and_remember(new_request("fit", data_input(data), list(...)))

nowcast <- function(data, ...) run(new_request("nowcast", data_input(data), list(...)))

forecast <- function(data, ...) run(new_request("forecast", data_input(data), list(...)))

backtest <- function(data, ...) run(new_request("backtest", data_input(data), list(...)))

compare <- function(data, ...) run(new_request("compare", data_input(data), list(...)))

indicators <- function(data, ...) run(new_request("indicators", data_input(data), list(...)))

analyze <- function(...) run(new_request("analyze", NULL, list(...)))

reproduce <- function(ids = NULL, ...) run(new_request("reproduce", operands(ids), list(...)))

report <- function(data, ...) {
  options <- list(...)
  if (is.null(options[["out"]])) options[["out"]] <- tempfile("epifit-report-")
  result <- run(new_request("report", data_input(data), options))
  page <- file.path(options[["out"]], "report.html")
  if (file.exists(page)) result$page <- normalizePath(page)
  result
}

read <- function(data, ...) {
  options <- list(...)
  result <- run(new_request("read", data_input(data), options))
  if (!isTRUE(options[["quiet"]])) tell_notes(result$notes)
  if (is.null(result$data)) result else result$data
}

models <- function(name = NULL, ...) {
  result <- run(new_request("models", operands(name), list(...)))
  if (!is.null(result$options)) {
    return(result)
  }
  if (is.null(name)) result$models else text_of(result, "summary")
}

# The next three have the names of functions that come with R, and pass on the calls meant for them.

rt <- function(data, ...) {
  if (asks_for_t_distribution(data, ...)) {
    original <- masked("rt", stats::rt, parent.frame())
    return(if (missing(data)) original(...) else original(data, ...))
  }
  run_and_remember(new_request("rt", data_input(data), list(...)))
}

simulate <- function(...) {
  given <- argument_names(...)
  if (any(startsWith("object", given))) {
    return(masked("simulate", stats::simulate, parent.frame())(...))
  }
  run(new_request("simulate", NULL, list(...)))
}

merge <- function(...) {
  if (!asks_to_join_shards(...)) {
    return(masked("merge", base::merge, parent.frame())(...))
  }
  arguments <- list(...)
  named <- nzchar(argument_names(...))
  run(new_request("merge", operands(unlist(arguments[!named])), arguments[named]))
}
