# The page's two WebAssembly modules. scripts/build-web puts them into the page.

# The solver and the filter work on vectors. Browsers have had these instructions since 2023.
target_compile_options(epifit_internal INTERFACE -O3 -msimd128 -mnontrapping-fptoint -msign-ext)

# A file of module/ that has the functions of one in src/ is linked in its place.
file(GLOB sources CONFIGURE_DEPENDS module/*.c)
add_executable(epifit_module ${sources})
target_link_libraries(epifit_module PRIVATE epifit_cli)
set(host ${CMAKE_CURRENT_SOURCE_DIR}/module/host.js)
target_link_options(epifit_module PRIVATE --js-library=${host} -lworkerfs.js)
# A browser optimises a function only for its next call, so a loop that has swallowed the functions
# that it calls would stay slow for a whole file.
target_link_options(epifit_module PRIVATE
  -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=20)
set_target_properties(epifit_module PROPERTIES LINK_DEPENDS ${host})
target_link_options(gnuplot PRIVATE -lproxyfs.js)

foreach(module epifit_module gnuplot)
  target_link_options(${module} PRIVATE -sMODULARIZE -sEXPORT_NAME=start_${module}
    -sENVIRONMENT=worker -sINVOKE_RUN=0 -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=8MB -sDYNAMIC_EXECUTION=0
    -sEXPORTED_RUNTIME_METHODS=callMain,FS,ENV)
  set_target_properties(${module} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
target_link_options(gnuplot PRIVATE -sEXIT_RUNTIME)

# Node.js runs this one during the build.
target_link_options(generate_kernels PRIVATE -O0 -sNODERAWFS -sSINGLE_FILE -sEXIT_RUNTIME
  -sALLOW_MEMORY_GROWTH)
