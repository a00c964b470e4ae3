# Telling calls of epifit's rt(), simulate() and merge() from those of the functions that they mask.

# "" for an argument that has no name. No argument is evaluated.
argument_names <- function(...) {
  given <- names(substitute(list(...)))
  if (is.null(given)) character(...length()) else given[-1]
}

# The degrees of freedom cannot be left out, and epifit takes nothing but the data without a name.
# stats::rt() would also take a vector for its length, but here that is a vector of counts.
asks_for_t_distribution <- function(data, ...) {
  given <- argument_names(...)
  if (missing(data)) {
    return(any(given %in% c("n", "df", "ncp")))
  }
  is.numeric(data) && length(data) == 1 && any(given %in% c("", "n", "df", "ncp"))
}

# Two vectors of text are also something that base::merge() can cross.
asks_to_join_shards <- function(...) {
  given <- argument_names(...)
  if (any(given %in% c("x", "y"))) {
    return(FALSE)
  }
  folders <- character()
  for (index in which(!nzchar(given))) {
    if (!is.character(...elt(index)) || is.array(...elt(index))) {
      return(FALSE)
    }
    folders <- c(folders, ...elt(index))
  }
  sum(!nzchar(given)) < 2 || all(dir.exists(folders)) || any(given %in% options_of("merge")$name)
}

# The function that `name` would mean without epifit, such as another package's S4 generic. It is
# called as if from `caller`, where S3 methods are looked for.
masked <- function(name, default, caller) {
  own <- get(name, envir = topenv())
  packages <- grep("^package:", search(), value = TRUE)
  found <- lapply(packages, function(package) {
    get0(name, as.environment(package), mode = "function", inherits = FALSE)
  })
  after_own <- cumsum(packages == "package:epifit") > 0
  others <- Filter(function(f) !is.null(f) && !identical(f, own), found[after_own])
  scope <- new.env(parent = caller)
  scope[[name]] <- c(others, default)[[1]]
  as.function(c(formals(function(...) NULL), call(name, quote(...))), envir = scope)
}
