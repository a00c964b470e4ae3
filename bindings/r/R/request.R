# A request is a command with its arguments, in the form that src/call.c takes. Its `settings` and
# `columns` are lists of entries, and `left_out` names the columns of a type that has no meaning.

# `option` is "" for the data and other operands, and `name` is "" for values that have none.
entry <- function(option, name, values) list(option = option, name = name, values = values)

entry_options <- function(entries) vapply(entries, `[[`, "", "option")

names_of <- function(x) {
  if (is.null(names(x))) character(length(x)) else as_utf8(names(x))
}

# Arguments of other packages' functions, with what to write here.
foreign_options <- local({
  interval <- "for a serial interval, give rt() `generation_time = c(mean, sd)`, in days"
  student <- "for Student's t, call stats::rt()"
  c(
    mean_si = interval, std_si = interval, si_distr = interval, config = interval,
    df = student, ncp = student, n.ahead = "give the number of periods to forecast as `horizon`"
  )
})

check_option_names <- function(command, given) {
  if (!all(nzchar(given))) {
    remedy <- sprintf("give options as name = value; %s(help = TRUE) lists them", command)
    refuse(
      "unnamed_option", sprintf("an option of %s() has no name", command),
      paste(c(remedy, if (command == "rt") foreign_options[["df"]]), collapse = "; ")
    )
  }
  foreign <- given[given %in% names(foreign_options)]
  if (length(foreign) > 0) {
    refuse(
      "not_an_option", sprintf("%s has no option `%s`", command, foreign[1]),
      foreign_options[[foreign[1]]]
    )
  }
}

new_request <- function(command, input, options) {
  given <- names_of(options)
  check_option_names(command, given)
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
    frames <- if (is.list(data)) Filter(nzchar, names(Filter(is.data.frame, data)))
    refuse(
      "wrong_type", sprintf("the data is of class '%s'", class(data)[1]),
      if (length(frames) > 0) {
        paste("give a data frame that is inside it:", first_few(paste0("$", frames)))
      } else {
        "give a data frame, the path of a file, or a plain vector of counts"
      }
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
  if (option == "population" && any(nzchar(given))) {
    return(frame_input(option, population_table(given, lapply(parts, option_values, what))))
  }
  list(settings = lapply(seq_along(parts), function(i) {
    entry(option, given[i], flattened(parts[[i]], what))
  }))
}

population_table <- function(regions, values) {
  if (!all(is_given(regions)) || any(lengths(values) != 1)) {
    refuse(
      "wrong_type", "`population` needs one name and one number for each region",
      "write it as c(SP = 46e6, BA = 14.9e6)"
    )
  }
  list(region = regions, population = unlist(values, use.names = FALSE))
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
