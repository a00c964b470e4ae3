test_that("merge still joins data frames and vectors", {
  a <- data.frame(id = 1:3, x = 4:6)
  b <- data.frame(id = 2:4, y = 7:9)
  expect_identical(merge(a, b), base::merge(a, b))
  expect_identical(merge(a, b, "id", all = TRUE), base::merge(a, b, "id", all = TRUE))
  expect_identical(merge(y = a, x = b), base::merge(b, a))
  expect_identical(merge("p", b), base::merge("p", b))
  expect_identical(merge(c("p", "q"), c("r", "s")), base::merge(c("p", "q"), c("r", "s")))
  expect_identical(Reduce(merge, list(a, b, a)), Reduce(base::merge, list(a, b, a)))
  error_of(merge("no-such-folder"))
  error_of(merge("no-such-folder", "nor-this", out = tempfile()))
})

test_that("a method sees its arguments as they were written, evaluated once", {
  assign("merge.pair", function(x, y, ...) c(deparse(substitute(y)), y))
  count <- 0
  pair <- function() structure(count <<- count + 1, class = "pair")
  second <- "value"
  expect_identical(merge(pair(), second), c("second", "value"))
  expect_identical(count, 1)
})

test_that("simulate still simulates from a statistical model", {
  model <- lm(dist ~ speed, cars)
  expected <- stats::simulate(model, 2, seed = 1)
  expect_identical(simulate(model, 2, seed = 1), expected)
  expect_identical(simulate(nsim = 2, seed = 1, object = model), expected)
})

test_that("rt still draws from Student's t", {
  calls <- expression(
    rt(3, 5), rt(3, df = 5), rt(n = 3, df = 5), rt(df = 5, 3), rt(n = 3, 5), rt(3, 5:7, 1),
    rt(3, 5, ncp = 1), sapply(1:2, rt, df = 4)
  )
  for (call in calls) {
    set.seed(1)
    expected <- eval(call, list(rt = stats::rt))
    set.seed(1)
    expect_identical(eval(call), expected)
  }
})

test_that("counts never reach Student's t", {
  for (data in list(north, north$cases, table(c(1, 1, 2)))) {
    error <- error_of(rt(data, c(2.6, 1.5)))
    expect_identical(error$code, "unnamed_option")
    expect_match(error$remedy, "name = value.*stats::rt")
    expect_match(error_of(rt(data, df = 5))$remedy, "stats::rt")
  }
  error_of(rt(list(north), c(2.6, 1.5)))
})

test_that("a function of a package that was attached earlier is reached", {
  attach(list(merge = function(...) "theirs"), length(search()), "package:other", FALSE)
  on.exit(detach("package:other"))
  expect_identical(merge(1, 2), "theirs")
})
