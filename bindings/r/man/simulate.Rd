\name{simulate}
\alias{simulate}
\alias{analyze}
\alias{models}
\title{Models Without Data}
\description{
\code{simulate} solves a model from given parameters. \code{analyze} derives its R0, equilibria, peak
and final size. \code{models} lists the built-in models, or shows one.
}
\usage{
simulate(...)
analyze(...)
models(name = NULL, ...)
}
\arguments{
\item{...}{Options by name, such as \code{model}, \code{set}, \code{init} and \code{population}.
  \code{simulate(help = TRUE)} lists them all.}
\item{name}{A built-in model, or the path of a model file to check.}
}
\details{
A call of \code{simulate} with \code{object}, or with an argument that has no name, goes to
\code{stats::\link[stats]{simulate}}.
}
\value{
\code{simulate} gives an \code{\link{epifit_result}} with the table \code{simulation}, or
\code{observed} under \code{observed = TRUE}. \code{analyze} gives one with \code{analysis}.

\code{models} gives a data frame. With a name it gives the definition as text, which
\code{writeLines} can save as a start for a model of your own.
}
\examples{
outbreak <- simulate(model = "seir", population = 50000, init = list(I = 10), set = list(R0 = 2.5))
plot(outbreak)
analyze(set = list(R0 = 3))
models()
models("seir")
}
