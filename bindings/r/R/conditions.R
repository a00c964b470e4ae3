# Errors, warnings and messages. Each has its code as a field, and in its first class.

new_condition <- function(type, code, message, ...) {
  condition <- list(message = message, call = NULL, code = code, ...)
  class(condition) <- c(paste0("epifit_", c(code, type)), type, "condition")
  condition
}

is_given <- function(x) !is.na(x) & nzchar(x)

# The arguments are the columns of the table .error, and a sentence to add.
new_error <- function(status, code, message, remedy = NA_character_, file = NA_character_,
                      line = NA_real_, column = NA_real_, place = file, remark = NULL, ...) {
  lines <- c(
    paste(c(place[is_given(place)], message), collapse = ": "),
    if (is_given(remedy)) paste("hint:", remedy),
    remark
  )
  new_condition(
    "error", code, paste(lines, collapse = "\n"),
    status = status, remedy = remedy, file = file, line = line, column = column
  )
}

refuse <- function(code, message, remedy) stop(new_error("usage", code, message, remedy))

# A method must have `...`, where a mistaken argument would be lost. It calls this with its
# name and those arguments: a formal for the name could be matched by one of them.
refuse_others <- function(...) {
  if (...length() > 1) {
    name <- argument_names(...)[2]
    known <- setdiff(names(formals(sys.function(sys.parent())))[-1], "...")
    refuse(
      "not_an_option",
      sprintf(
        "%s() of an epifit result takes no %s", ..1,
        if (nzchar(name)) sprintf("argument `%s`", name) else "further argument"
      ),
      if (length(known) > 0) paste("it takes", toString(sprintf("`%s`", known))) else "leave it out"
    )
  }
}

warn <- function(code, message, region = character()) {
  warning(new_condition("warning", code, message, region = region))
}

first_few <- function(names, most = 8) {
  if (length(names) <= most) {
    return(toString(names))
  }
  sprintf("%s and %d more", toString(names[seq_len(most)]), length(names) - most)
}

# The notes of one code as one text. Their figures differ by region, so only the first's are shown.
joined_notes <- function(texts, regions, named) {
  if (length(named) == 0) {
    return(paste(texts, collapse = "\n"))
  }
  paste(collapse = "\n", c(
    texts[!is_given(regions)],
    paste0(named[1], ": ", texts[regions %in% named[1]]),
    if (length(named) > 1) sprintf("Likewise in %s: see $notes.", first_few(named[-1]))
  ))
}

# Calls signal(code, text, regions) once for each code among the rows of `notes`.
for_each_code <- function(notes, rows, signal) {
  for (code in unique(notes$code[rows])) {
    same <- rows & notes$code == code
    regions <- notes$region[same]
    named <- unique(regions[is_given(regions)])
    signal(code, joined_notes(notes$text[same], regions, named), named)
  }
}

warn_of_notes <- function(notes) for_each_code(notes, notes$kind == "warning", warn)

tell_notes <- function(notes) {
  for_each_code(notes, notes$kind != "warning", function(code, text, region) {
    message(new_condition("message", code, paste0(text, "\n"), region = region))
  })
}
