# For suites that run the top Makefile: `load checkout`.

# copy_checkout FOLDER: the sources, with the build under test as their `build`, so that make finds
# nothing to compile and writes nothing outside the folder.
copy_checkout() {
    mkdir -p "$1/build"
    cp -a "$ROOT"/{.ci,.clang-*,.editorconfig,.flake8,.gitignore,.make,LICENSE,Makefile,README.md} \
        "$ROOT"/{data,docs,lib,pipelines,tests,tools} "$1"
    cp -a "$BUILD"/{bin,obj,libsunkeep.a} "$1/build"
    BUILD=build
}
