cmake_minimum_required(VERSION 3.18)
project(epifit VERSION 1.2.0 DESCRIPTION "Fit epidemic models to case bulletins" LANGUAGES C)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
pkg_check_modules(TEST_LIBRARIES QUIET cmocka jansson)

option(EPIFIT_TESTS "Build the tests, which need cmocka, jansson and Python" ${TEST_LIBRARIES_FOUND})
option(EPIFIT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(EPIFIT_WERROR "Treat warnings as errors" OFF)
option(EPIFIT_OWN_LIBRARIES "Build the libraries from the sources of scripts/fetch-sources" OFF)
option(EPIFIT_LIBRARY_ONLY "Build only the static library, for the R and Python packages" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# In src/, only platform/ sees more than ISO C11, so the compiler keeps the rest portable.
file(GLOB sources CONFIGURE_DEPENDS src/platform/*.c bench/*.c)
set_source_files_properties(${sources} PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)
# Without fused multiply-adds, processors with and without them give the same digits.
add_compile_options(-ffp-contract=off -fno-math-errno
  -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wcast-qual -Wformat=2 -Wvla -Wundef
  -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings $<$<BOOL:${EPIFIT_WERROR}>:-Werror>)
if(EPIFIT_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
    -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
if(EPIFIT_OWN_LIBRARIES)
  add_subdirectory(cmake/libraries)
else()
  include(cmake/dependencies.cmake)
endif()

# What every part of the library is compiled and linked with.
add_library(epifit_internal INTERFACE)
target_include_directories(epifit_internal INTERFACE include src ${PROJECT_BINARY_DIR}/generated)
target_compile_definitions(epifit_internal INTERFACE EPIFIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(epifit_internal INTERFACE epifit_dependencies Threads::Threads m)

include(cmake/embed.cmake)
include(cmake/messages.cmake)

# On Windows, the files of platform/windows/ replace those that need POSIX.
if(WIN32)
  set(other_platform "(encoding|files|numbers|process)\\.c$")
  set(program src/platform/windows/program.c)
  target_include_directories(epifit_internal SYSTEM INTERFACE src/platform/windows/include)
else()
  set(other_platform windows/)
  set(program src/platform/program.c)
endif()

# Each folder of src/ is an object library, epifit_<folder>. A folder that generates sources says
# how in its generate.cmake.
set(EPIFIT_MODULES platform base observation loader model solver optimizer batch rt forecast
  reporter reproduce commands call)
set(EPIFIT_OBJECTS)
foreach(module IN LISTS EPIFIT_MODULES)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${module}/*.c)
  if(sources)
    list(FILTER sources EXCLUDE REGEX "/platform/(${other_platform}|(windows/)?program\\.c$)")
    add_library(epifit_${module} OBJECT ${sources})
    target_link_libraries(epifit_${module} PRIVATE epifit_internal)
    list(APPEND EPIFIT_OBJECTS $<TARGET_OBJECTS:epifit_${module}>)
    include(src/${module}/generate.cmake OPTIONAL)
  endif()
endforeach()

add_library(epifit_static STATIC ${EPIFIT_OBJECTS})
target_link_libraries(epifit_static PUBLIC epifit_internal)
if(EPIFIT_LIBRARY_ONLY)
  list(JOIN DEPENDENCIES_LDFLAGS " " flags)
  get_filename_component(csv_folder ${CSV_LIBRARY} DIRECTORY)
  file(WRITE ${PROJECT_BINARY_DIR}/link-flags.txt "${flags} -L${csv_folder} -lcsv -lm -pthread\n")
  return()
endif()

include(cmake/command.cmake)

if(WIN32)
  include(cmake/windows.cmake)
  return()
elseif(EMSCRIPTEN)
  add_subdirectory(web)
  return()
endif()

add_library(epifit_shared SHARED ${EPIFIT_OBJECTS})
target_link_libraries(epifit_shared PRIVATE epifit_internal)
target_include_directories(epifit_shared INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(epifit_shared PRIVATE
  LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
# SOVERSION goes up whenever a public struct changes size, even in a minor release.
set_target_properties(epifit_shared PROPERTIES OUTPUT_NAME epifit EXPORT_NAME epifit
  VERSION ${PROJECT_VERSION} SOVERSION 2)

include(cmake/install.cmake)

# Each bench/NAME.c is a program, which the target `benchmarks` leaves at bench/NAME.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS bench/*.c)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(bench_${name} PRIVATE epifit_cli)
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY bench)
  add_dependencies(benchmarks bench_${name})
endforeach()

if(EPIFIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
