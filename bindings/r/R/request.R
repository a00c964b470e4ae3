# A request is a command with its arguments, in the form that src/call.c takes. Its `settings` and
# `columns` are lists of entries, and `left_out` names the columns of a type that has no meaning.

# `option` is "" for the data and other operands, and `name` is "" for values that have none.
entry <- function(option, name, values) list(option = option, name = name, values = values)

entry_options <- function(entries) vapply(entries, `[[`, "", "option")

names_of <- function(x) {
  if (is.null(names(x))) character(length(x)) else as_utf8(names(x))
}

new_request <- function(command, input, options) {
  given <- names_of(options)
  if (!all(nzchar(given))) {
    refuse(
      "unnamed_option", sprintf("an option of %s() has no name", command),
      sprintf("give options as name = value; %s(help = TRUE) lists them", command)
    )
  }
  request <- c(list(command = command), input)
  for (index in seq_along(options)) {
    more <- option_input(given[index], options[[index]])
    for (field in names(more)) request[[field]] <- c(request[[field]], more[[field]])
  }
  request
}

operands <- function(values) {
  if (!is.null(values)) list(settings = list(entry("", "", option_values(values, "an operand"))))
}

data_input <- function(data) {
  if (missing(data)) {
    NULL
  } else if (is.data.frame(data)) {
    frame_input("", data)
  } else if (is.character(data)) {
    operands(data)
  } else if (is_counts(data)) {
    time <- if (is.null(names(data))) list(time = seq_along(data)) else list(date = names(data))
    frame_input("", c(time, list(new_cases = as.vector(data))))
  } else {
    refuse(
      "wrong_type", sprintf("the data is of class '%s'", class(data)[1]),
      "give a data frame, the path of a file, or a plain vector of counts"
    )
  }
}

# Other classes, such as ts, keep their times where they would be lost.
is_counts <- function(data) {
  is.numeric(data) && length(dim(data)) < 2 && (!is.object(data) || is.table(data))
}

frame_input <- function(option, frame) {
  columns <- lapply(unclass(frame), column_values)
  given <- names_of(columns)
  odd <- vapply(columns, is.null, NA)
  if (all(odd)) {
    refuse(
      "no_columns", "the data frame has no column of numbers, dates or text",
      "give it a column of dates and one of counts"
    )
  }
  list(
    columns = lapply(unname(which(!odd)), function(i) entry(option, given[i], columns[[i]])),
    left_out = given[odd]
  )
}

option_input <- function(option, value) {
  if (is.null(value)) {
    return(NULL)
  }
  if (is.data.frame(value)) {
    return(frame_input(option, value))
  }
  what <- sprintf("`%s`", option)
  if (length(value) == 0 || !has_parts(value)) {
    return(list(settings = list(entry(option, "", option_values(value, what)))))
  }
  parts <- parts_of(value)
  given <- names_of(parts)
  list(settings = lapply(seq_along(parts), function(i) {
    entry(option, given[i], flattened(parts[[i]], what))
  }))
}

parts_of <- function(value) {
  parts <- as.list(value)
  parts[!vapply(parts, is.null, NA)]
}

has_parts <- function(value) {
  (is.list(value) && !is.object(value)) || (is.atomic(value) && !is.null(names(value)))
}

# An inner level of names becomes texts such as "from=2021-01-20".
flattened <- function(value, what) {
  if (!has_parts(value)) {
    return(option_values(value, what))
  }
  parts <- lapply(parts_of(value), option_values, what)
  keys <- rep(names_of(parts), lengths(parts))
  texts <- as.character(unlist(lapply(parts, as_text)))
  ifelse(nzchar(keys) & !is.na(texts), paste0(keys, "=", texts), texts)
}
