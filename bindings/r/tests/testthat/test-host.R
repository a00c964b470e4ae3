# What a call must leave as it was, and how it lives beside R.

test_that("the random state is left alone", {
  set.seed(1)
  before <- .Random.seed
  silva(intervals = "bootstrap", replicates = 40)
  expect_identical(.Random.seed, before)
})

test_that("GSL's error handler is put back", {
  in_new_folder({
    writeLines(con = "handler.c", c(
      "#include <gsl/gsl_errno.h>",
      "static void own(const char *reason, const char *file, int line, int code) {}",
      "void set_own(void) { gsl_set_error_handler(own); }",
      "void reset(int *was_own) { *was_own = gsl_set_error_handler(0) == own; }"
    ))
    writeLines(con = "Makevars", c(
      "PKG_CPPFLAGS = `pkg-config --cflags gsl`", "PKG_LIBS = `pkg-config --libs gsl`"
    ))
    system2(file.path(R.home("bin"), "R"), "CMD SHLIB handler.c", stdout = FALSE)
    library <- dyn.load("handler.so")
    .C(library$set_own)
    silva()
    error_of(silva(population = 1))
    expect_identical(.C(library$reset, 0L)[[1]], 1L)
  })
})

test_that("a decimal comma changes no number, and stays", {
  locales <- Sys.getenv("EPIFIT_TEST_LOCALES")
  skip_if(!nzchar(locales), "EPIFIT_TEST_LOCALES does not name a folder with pt_BR.UTF-8")
  output <- output_of_r(env = paste0("LOCPATH=", shQuote(locales)), {
    project <- function() {
      suppressWarnings(forecast(
        brazil,
        population = 2e8, set = list(gamma = 0.125), windows = 1,
        scenario = list(masks = list(transmission = 0.75))
      ))
    }
    expected <- project()
    invisible(suppressWarnings(Sys.setlocale("LC_NUMERIC", "pt_BR.UTF-8")))
    options(OutDec = ",")
    before <- Sys.getlocale()
    cat(identical(project(), expected), identical(Sys.getlocale(), before), sprintf("%.1f\n", 0.5))
  })
  expect_identical(output, "TRUE TRUE 0,5")
})

# Left alone, this bootstrap would take far longer than output_of_r() waits.
test_that("a long call can be interrupted, and R goes on", {
  output <- output_of_r({
    endless <- function() {
      fit(brazil, population = 2e8, model = "seiahr", intervals = "bootstrap", replicates = 1e5)
    }
    system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
    writeLines(tryCatch(endless(), interrupt = function(condition) "interrupted"))
    writeLines(class(analyze())[1])
  })
  expect_identical(output, c("interrupted", "epifit_analyze"))
})

test_that("calls work in forked processes, after the parent has made some", {
  places <- split(regions, regions$region)[c("North", "South", "East")]
  work <- function(place) {
    calmly(fit(place, windows = "auto:2", intervals = "bootstrap", replicates = 40))
  }
  expected <- lapply(places, work)
  expect_identical(parallel::mclapply(places, work, mc.cores = 2), expected)
})

test_that("a garbage collection at any allocation does no harm", {
  request <- new_request("read", data_input(north[1:5, ]), list(observe = "cases", sum = TRUE))
  tables <- function() .Call(c_run, request$command, request$settings, request$columns)
  expected <- tables()
  found <- local({
    on.exit(gctorture(FALSE))
    gctorture(TRUE)
    tables()
  })
  expect_identical(found, expected)
})
