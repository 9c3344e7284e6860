# Builds libpswf, and installs it with its header and a file for pkg-config. It needs GNU make.
#
#     make install PREFIX=/some/where
#
# Where only root may write, run `make` first as yourself. `sudo make install` then needs no Rust.
# DESTDIR is put before every path that is written, for those who make packages.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
NM ?= nm
OBJCOPY ?= objcopy

ifeq ($(filter /%,$(firstword $(PREFIX))),)
$(error PREFIX must be a whole path, which starts with /)
endif

target := $(or $(CARGO_TARGET_DIR),../../target)
built := $(target)/release
sources := $(shell find ../pswf-*/src -name '*.rs') $(wildcard ../*/Cargo.toml) ../../Cargo.lock
version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../../Cargo.toml)

# A program finds the shared library where it was installed, with no LD_LIBRARY_PATH.
RPATH ?= $(if $(filter /usr,$(PREFIX)),,-Wl,-rpath,$${libdir})

# The shared library has no version in its name, since every later one can stand in for it.
ifeq ($(shell uname),Darwin)
shared := libpswf.dylib
naming := -Wl,-install_name,@rpath/$(shared)
system := -lm
seal = cp $(built)/libpswf.a $@
else
shared := libpswf.so
naming := -Wl,-soname,$(shared)
system := -lm -lpthread -ldl -lrt -lutil
# Cargo's archive has all of Rust's standard library, whose names would clash with those of any other
# library written in Rust. This keeps what the calls in the header need, and hides all but those calls.
calls = $(NM) -D --defined-only $(built)/$(shared) | sed 's/.* /-u /'
seal = $(LD) -r --gc-sections --force-group-allocation $$($(calls)) $(built)/libpswf.a -o $@.o \
	&& $(OBJCOPY) --wildcard --keep-global-symbol='pswf_*' --strip-unneeded -R .llvmbc -R .llvmcmd $@.o \
	&& rm -f $@ && $(AR) rcs $@ $@.o
endif

.PHONY: all install
.DELETE_ON_ERROR:
all: $(built)/libpswf-sealed.a

$(built)/libpswf-sealed.a: $(sources) include/pswf.h Makefile
	$(CARGO) rustc --release --locked --target-dir $(target) --lib -- -C link-arg=$(naming)
	cp $(built)/$(shared) $(built)/named-$(shared)
	@$(seal)

install: all
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(LIBDIR)/pkgconfig"
	install -m 644 include/pswf.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 $(built)/libpswf-sealed.a "$(DESTDIR)$(LIBDIR)/libpswf.a"
	install -m 755 $(built)/named-$(shared) "$(DESTDIR)$(LIBDIR)/$(shared)"
	@printf '%s\n' "includedir=$(PREFIX)/include" "libdir=$(LIBDIR)" '' 'Name: pswf' \
		'Description: Prolate spheroidal wave functions, and the quadratures built on them' \
		'Version: $(version)' 'Cflags: -I$${includedir}' 'Libs: -L$${libdir} $(RPATH) -lpswf' \
		'Libs.private: $(system)' | sed '/dir=/s/ /\\ /g' >"$(DESTDIR)$(LIBDIR)/pkgconfig/pswf.pc"
