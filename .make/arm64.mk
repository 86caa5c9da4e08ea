# make arm64: cross-builds into $(BUILD)/arm64, and runs the unit tests and a replay there under
# qemu-user. It needs Debian; `make deps arm64` installs the cross compiler and qemu.
ARM64 = $(abspath $(BUILD))/arm64
SYSROOT = $(ARM64)/sysroot
ARM64_FOLDERS = $(SYSROOT)/usr/lib/aarch64-linux-gnu:$(SYSROOT)/lib/aarch64-linux-gnu

.PHONY: arm64
arm64: all
	.make/arm64-sysroot '$(SYSROOT)'
	$(MAKE) BUILD='$(BUILD)/arm64' CC=aarch64-linux-gnu-gcc CPPFLAGS='--sysroot=$(SYSROOT)' \
	    LDFLAGS='--sysroot=$(SYSROOT) -Wl,-rpath-link=$(ARM64_FOLDERS)' all test-programs
	QEMU_LD_PREFIX='$(SYSROOT)' tests/arm64 '$(ARM64)' '$(abspath $(BUILD))'
