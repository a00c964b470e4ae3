# Running a request, and the result that it gives.

run <- function(request) {
  # Plots are drawn from the tables.
  settings <- c(request$settings, list(entry("no_scripts", "", TRUE)))
  tables <- .Call(c_run, request$command, settings, request$columns)
  if (length(tables) == 0) {
    stop(new_error("memory", "out_of_memory", "there is not enough memory"))
  }
  left_out <- left_out_note(request$left_out)
  error <- tables[[".error"]]
  if (!is.null(error)) {
    stop(do.call(new_error, c(as.list(error), list(remark = left_out$text))))
  }
  notes <- tables[[".notes"]]
  if (!is.null(left_out)) notes <- rbind(left_out, notes)
  texts <- tables[[".texts"]]
  warn_of_notes(notes)
  result <- c(tables[!startsWith(names(tables), ".")], list(notes = notes))
  attr(result, "texts") <- stats::setNames(texts$text, texts$name)
  attr(result, "series") <- tables[[".data"]]
  class(result) <- c(paste0("epifit_", request$command), "epifit_result")
  result
}

left_out_note <- function(columns) {
  if (length(columns) > 0) {
    data.frame(
      kind = "warning", code = "column_left_out", region = NA_character_,
      text = sprintf(
        "These columns are left out, as they are not plain numbers, dates or text: %s.",
        toString(sQuote(columns, FALSE))
      )
    )
  }
}

option_tables <- new.env()

# The table of a command's options, with their names as R spells them.
options_of <- function(command) {
  if (is.null(option_tables[[command]])) {
    options <- run(new_request(command, NULL, list(help = TRUE)))$options
    options$name <- canonical(options$name)
    option_tables[[command]] <- options
  }
  option_tables[[command]]
}

# The library also takes "-" for "_", and a last "_".
canonical <- function(names) {
  substr(gsub("-", "_", names, fixed = TRUE), 1, nchar(names) - endsWith(names, "_"))
}

# Unlike a list's, these take no abbreviation: `$rt` must not give the table rt-regions.
`[[.epifit_result` <- function(x, i, exact = TRUE) {
  found <- .subset2(x, i, exact = exact)
  if (is.null(found) && is.character(i)) .subset2(x, chartr("_", "-", i)) else found
}

`$.epifit_result` <- function(x, name) x[[name]]

text_of <- function(result, name) {
  structure(attr(result, "texts")[[name]], class = "epifit_text")
}

print.epifit_text <- function(x, ...) {
  refuse_others("print", ...)
  writeLines(sub("\n$", "", x))
  invisible(x)
}

print.epifit_result <- function(x, ...) {
  refuse_others("print", ...)
  print(text_of(x, "summary"))
  writeLines(c("", if (is.null(x$options)) contents_lines(x) else option_lines(x$options)))
  invisible(x)
}

contents_lines <- function(result) {
  tables <- chartr("-", "_", names(Filter(is.data.frame, unclass(result))))
  c(strwrap(paste("Tables:", first_few(tables, 12)), exdent = 2), sprintf("Page: %s", result$page))
}

option_lines <- function(options) {
  usage <- paste(options$name, "=", ifelse(is_given(options$value), options$value, "TRUE"))
  help <- lapply(options$help, strwrap, indent = 4, exdent = 4)
  unlist(Map(c, usage, help), use.names = FALSE)
}

summary.epifit_result <- function(object, ...) {
  refuse_others("summary", ...)
  text_of(object, "details")
}
