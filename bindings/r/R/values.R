# R's vectors as the four kinds that src/call.c takes: character, logical, double and Date.

# NULL for any other kind. The result is a copy, since data.table changes its columns in place.
plain_values <- function(x) {
  if (is.object(x)) {
    return(object_values(x))
  }
  switch(typeof(x),
    character = as_utf8(c(x, use.names = FALSE)),
    logical = c(x, use.names = FALSE),
    integer = as.double(x),
    double = with_codes_whole(c(x, use.names = FALSE))
  )
}

object_values <- function(x) {
  if (inherits(x, "Date")) {
    .Date(floor(as.double(unclass(x))))
  } else if (inherits(x, "POSIXt")) {
    object_values(as.Date(as.POSIXlt(x)))
  } else if (is.factor(x)) {
    as_utf8(as.character(x))
  } else if (identical(class(x), "AsIs")) {
    plain_values(unclass(x))
  }
}

# The library would write a code of 16 digits with an exponent.
with_codes_whole <- function(numbers) {
  largest <- max(0, abs(numbers), na.rm = TRUE)
  if (largest < 1e15 || largest > 2^53 || any(numbers != floor(numbers), na.rm = TRUE)) {
    return(numbers)
  }
  ifelse(is.na(numbers), NA, sprintf("%.0f", numbers))
}

# Text that is valid as UTF-8 is taken to be that, even in the C locale, where enc2utf8() spoils it.
# Text that is valid in no known encoding is left for the library to refuse.
as_utf8 <- function(texts) {
  latin <- Encoding(texts) == "latin1"
  if (any(latin)) texts[latin] <- enc2utf8(texts[latin])
  other <- !validUTF8(texts)
  if (any(other)) {
    recoded <- iconv(texts[other], "", "UTF-8")
    texts[other] <- ifelse(is.na(recoded), texts[other], recoded)
  }
  texts
}

# NULL for a column that has no meaning as cells.
column_values <- function(x) {
  if (length(dim(x)) > 1 && (is.list(x) || length(x) != nrow(x))) {
    return(NULL)
  }
  values <- plain_values(x)
  if (is.null(values) && is.object(x) && is.atomic(x)) shown_values(x) else values
}

# The numbers inside other classes may be codes, so they are read as they are shown.
shown_values <- function(x) {
  if (inherits(x, "integer64") && !isNamespaceLoaded("bit64")) {
    return(NULL)
  }
  if (inherits(x, "difftime")) {
    return(if (units(x) == "days") as.double(x))
  }
  plain_values(as.character(x))
}

option_values <- function(x, what) {
  values <- plain_values(x)
  if (is.null(values)) {
    refuse(
      "wrong_type", sprintf("%s cannot be of class '%s'", what, class(x)[1]),
      "give numbers, text, dates, TRUE or FALSE"
    )
  }
  home <- if (is.character(values)) startsWith(values, "~/") & !is.na(values)
  if (any(home)) values[home] <- path.expand(values[home])
  values
}

# Plain values as the command would take them, whatever the decimal mark of R or of the locale.
as_text <- function(values) {
  if (!is.numeric(values)) {
    return(as.character(values))
  }
  ifelse(is.na(values), NA, chartr(",", ".", sprintf("%.15g", values)))
}
