pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
add_compile_definitions(_GNU_SOURCE)

file(GLOB sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC epifit_static PkgConfig::CMOCKA PkgConfig::JANSSON)

# Each unit/test_NAME.c is a cmocka program.
file(GLOB sources CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME unit/${name} COMMAND ${name})
  set_tests_properties(unit/${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
foreach(name test_allocation test_call)
  target_link_options(${name} PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
endforeach()

# Each cli/test_NAME.py runs the command from end to end.
find_program(PYTHON python3 REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS cli/test_*.py)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli/${name} COMMAND ${PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/cli/run.py ${name})
  set_tests_properties(cli/${name} PROPERTIES
    SKIP_RETURN_CODE 77 ENVIRONMENT EPIFIT=$<TARGET_FILE:epifit> COST 2)
endforeach()
# The longest start first, so that no core waits for one of them at the end.
set_tests_properties(cli/test_docs cli/test_install cli/test_regions cli/test_results
  PROPERTIES COST 10)
if(EPIFIT_SANITIZE)
  # A program that links the instrumented library needs its runtime.
  set_property(TEST cli/test_install APPEND PROPERTY
    ENVIRONMENT CFLAGS=-fsanitize=address,undefined)
endif()

# Each release's example is built against the present headers, for cli/test_promises.
file(GLOB releases CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} release-*)
foreach(release IN LISTS releases)
  add_executable(${release} ${release}/fit.c)
  target_link_libraries(${release} PRIVATE epifit_shared)
endforeach()

add_test(NAME translations COMMAND ${PYTHON} ${PROJECT_SOURCE_DIR}/scripts/check-messages)

# C files that other builds make programs of, so that the linters see them with the right flags.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/examples/*.c ${PROJECT_SOURCE_DIR}/web/*.c fuzz/*.c)
add_library(loose_sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(loose_sources PRIVATE test_support)
# scripts/lint says where the headers of R and Python are.
if(EPIFIT_HOST_HEADERS)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/bindings/*/src/*.c
    ${PROJECT_SOURCE_DIR}/bindings/r/tests/testthat/*.c)
  target_sources(loose_sources PRIVATE ${sources})
  target_include_directories(loose_sources SYSTEM PRIVATE ${EPIFIT_HOST_HEADERS})
endif()

# The long simulation study, which scripts/study runs.
add_executable(study EXCLUDE_FROM_ALL study/main.c)
target_link_libraries(study PRIVATE test_support)
