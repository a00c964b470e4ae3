\name{epifit-package}
\alias{epifit-package}
\alias{epifit}
\docType{package}
\title{Fit Epidemic Models to Case Bulletins}
\description{
Each command of epifit is a function here, and gives the same numbers. This page says what they
share: the data, the options and the conditions.
\tabular{ll}{
\code{\link{rt}} \tab Rt on each date, and whether the epidemic is growing\cr
\code{\link{fit}}, \code{\link{compare}} \tab A model's R0 and rates in each window of time\cr
\code{\link{forecast}}, \code{\link{nowcast}}, \code{\link{backtest}} \tab What is to come, and
  how well that can be told\cr
\code{\link{report}} \tab All of these on one page\cr
\code{\link{read}}, \code{\link{indicators}} \tab The series as it was understood, and its rates\cr
\code{\link{simulate}}, \code{\link{analyze}}, \code{\link{models}} \tab Models without data\cr
\code{\link{merge}}, \code{\link{reproduce}} \tab Joining shards; recomputing published tables
}
}
\section{Data}{
\code{data} is one of these.
\describe{
\item{A data frame}{It may be a tibble or a data.table, and is read as a file would be: columns are
  recognised by their names, such as \code{date}, \code{cases} and \code{cumulative_deaths}, rows
  may come in any order, and \code{NA} is an empty cell. EpiEstim's names are known too.
  \code{observe = list(cases = "n")} and
  \code{time = "onset"} name other columns. A factor is read by its labels, and a date-time as the
  date that it shows in its own time zone. A list, matrix or complex column is left out, with a
  warning.}
\item{Paths}{Of CSV, Excel, DBF, DBC or compressed files. Several are read as one.}
\item{A vector of counts}{The new cases of each day, or of each \code{time_unit}. Its names, if it
  has any, are its dates.}
}
}
\section{Options}{
Options are those of the command, with \code{_} for \code{-}. \code{fit(help = TRUE)} prints the
options of \code{fit}, and so for each function. \code{NULL} leaves an option out.
\tabular{ll}{
\strong{In R} \tab \strong{In the command}\cr
\code{weekly = TRUE} \tab \code{--weekly}\cr
\code{from = as.Date("2020-05-06")} \tab \code{--from 2020-05-06}\cr
\code{generation_time = c(6.7, 4.7)} \tab \code{--generation-time 6.7,4.7}\cr
\code{set = list(gamma = 1/14)} \tab \code{--set gamma=1/14}\cr
\code{bounds = list(gamma = c(0.05, 0.3))} \tab \code{--bounds gamma=0.05:0.3}\cr
\code{where = list(uf = c("BA", "SP"))} \tab \code{--where uf=BA --where uf=SP}\cr
\code{where = list("uf!" = "SP")} \tab \code{--where 'uf!=SP'}\cr
\code{scenario = list(masks = list(R0 = 0.8))} \tab \code{--scenario masks:R0=0.8}\cr
\code{population = c(SP = 46e6, BA = 14.9e6)}, or a data frame \tab \code{--population FILE}
}
Text in the command's own form, such as \code{set = "gamma=1/14"}, works too. No file is written
unless \code{out} or \code{shard} is given, except by \code{\link{report}}.
}
\section{Conditions}{
An error has the classes \code{epifit_CODE} and \code{epifit_error}, and the fields \code{code},
\code{status}, \code{remedy}, \code{file}, \code{line} and \code{column}, which are \code{NA} when
they do not apply.

A warning has the classes \code{epifit_CODE} and \code{epifit_warning}, and the fields \code{code}
and \code{region}. There is one for each code, however many regions have it. The result's table
\code{notes} keeps them all. The messages of \code{\link{read}} are alike, with the class
\code{epifit_message}.

A call can be interrupted. It neither uses nor changes R's random numbers: give \code{seed}.
}
\section{Masked functions}{
\code{rt}, \code{simulate} and \code{merge} pass on the calls that are meant for the functions of
those names in \pkg{stats} and \pkg{base}. Where another package has a \code{fit},
\code{forecast} or \code{compare}, write \code{epifit::} or that package's name before it.
}
\seealso{\code{\link{epifit_result}}, \code{vignette("epifit")}}
\examples{
rt(help = TRUE)$options$name

problem <- tryCatch(rt(brazil, delay = -1), epifit_error = identity)
problem$code
conditionMessage(problem)
}
\keyword{package}
