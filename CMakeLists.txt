# SPDX-License-Identifier: GPL-2.0 OR MIT
# The library alone, as the target wallace::wallace. The Makefile builds everything else.

cmake_minimum_required(VERSION 3.14...3.25)

if(CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_CURRENT_BINARY_DIR)
	message(FATAL_ERROR "A build here would overwrite the Makefile. "
		"Remove CMakeCache.txt and CMakeFiles, and run: cmake -B build/cmake")
endif()

file(STRINGS dkms.conf version REGEX "^PACKAGE_VERSION=")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(wallace VERSION ${version} LANGUAGES C)

include(CheckSymbolExists)
include(GNUInstallDirs)

# A pattern for the source folder, whatever characters its path has.
string(REGEX REPLACE "([][*?])" "[\\1]" top "${PROJECT_SOURCE_DIR}")

# Copies, so that the library's private headers are not in its users' search path.
set(headers "${PROJECT_BINARY_DIR}/include")
configure_file(userspace/lib/wallace.h "${headers}/wallace.h" COPYONLY)
configure_file(userspace/lib/wallace_generator.h "${headers}/wallace_generator.h" COPYONLY)
configure_file(module/uapi/wallace.h "${headers}/linux/wallace.h" COPYONLY)
configure_file(userspace/fortran/wallace.f90 "${headers}/wallace.f90" COPYONLY)
file(GLOB_RECURSE cxx CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/userspace/cxx"
	"${top}/userspace/cxx/*.hpp")
foreach(header IN LISTS cxx)
	configure_file(userspace/cxx/${header} "${headers}/${header}" COPYONLY)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
	"${top}/module/engine/*.c" "${top}/module/engine/*/*.c" "${top}/userspace/lib/*.c"
	"${top}/userspace/draws/*.c")
add_library(wallace ${sources})
add_library(wallace::wallace ALIAS wallace)
set_target_properties(wallace PROPERTIES
	C_STANDARD 11 C_EXTENSIONS ON POSITION_INDEPENDENT_CODE ON SOVERSION 1
	C_VISIBILITY_PRESET default UNITY_BUILD OFF)
target_include_directories(wallace PRIVATE module PUBLIC
	"$<BUILD_INTERFACE:${headers}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
execute_process(COMMAND "${CMAKE_C_COMPILER}" -E -P -x c module/engine/flags.inc
	WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE flags ERROR_QUIET)
# Whatever the build type: without optimization the engine is slower than what it replaces.
# A parent's warnings are for its own code; "make lint" has ours.
target_compile_options(wallace PRIVATE -O2 -pthread -w "SHELL:${flags}")
target_link_libraries(wallace PRIVATE -pthread)
# LINKER: would cut the script's path at a comma.
target_link_options(wallace PRIVATE LINKER:-z,nodelete,-z,now
	"SHELL:-Xlinker \"--version-script=${PROJECT_SOURCE_DIR}/userspace/lib/libwallace.map\"")

# A few 32-bit CPUs have no 64-bit atomics, and need the compiler's library for them.
check_symbol_exists(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_8 stddef.h WALLACE_HAVE_ATOMICS)
if(NOT WALLACE_HAVE_ATOMICS)
	target_link_libraries(wallace PRIVATE atomic)
endif()

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" alone)
option(WALLACE_INSTALL "Install libwallace, its headers and its CMake package" ${alone})
if(WALLACE_INSTALL)
	set(package "${CMAKE_INSTALL_LIBDIR}/cmake/wallace")
	set(VERSION ${version})
	set(POINTER_BYTES ${CMAKE_SIZEOF_VOID_P})
	configure_file(packaging/cmake/wallace-config-version.cmake.in wallace-config-version.cmake
		@ONLY)
	install(TARGETS wallace EXPORT wallace)
	install(EXPORT wallace NAMESPACE wallace:: FILE wallace-config.cmake
		DESTINATION "${package}")
	install(FILES "${PROJECT_BINARY_DIR}/wallace-config-version.cmake" DESTINATION "${package}")
	install(DIRECTORY "${headers}/" TYPE INCLUDE)
endif()
