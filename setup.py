# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Builds the Python package's extension, with the library and the engine inside it."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# The stable ABI has the buffer protocol from 3.11 on. A wheel serves the Python that built it and
# every later one, but no earlier one: newer headers assume newer interpreters, whatever is defined.
STABLE_ABI = sys.version_info >= (3, 11) and not sysconfig.get_config_var("Py_GIL_DISABLED")
MAJOR, MINOR = sys.version_info[:2]
ABI_HEADER = "module/uapi/wallace.h"
FLAGS = "module/engine/flags.inc"


def files(pattern: str) -> list[str]:
    patterns = (f"module/engine/**/{pattern}", f"userspace/lib/{pattern}",
                f"userspace/draws/{pattern}", f"userspace/python/{pattern}")
    return sorted(str(path) for each in patterns for path in Path().glob(each))


def version() -> str:
    return Path("dkms.conf").read_text().partition('PACKAGE_VERSION="')[2].partition('"')[0]


class BuildExtension(build_ext):
    """Supplies <linux/wallace.h>. The checkout's is a link, which archives do not always keep."""

    def run(self) -> None:
        header = Path(self.build_temp, "linux/wallace.h")
        header.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ABI_HEADER, header)
        self.extensions[0].include_dirs.insert(0, self.build_temp)
        super().run()

    def build_extension(self, ext: Extension) -> None:
        ask = [*self.compiler.compiler_so, "-E", "-P", "-x", "c", FLAGS]
        ext.extra_compile_args += subprocess.check_output(ask, text=True).split()
        super().build_extension(ext)


setup(
    version=version(),
    cmdclass={"build_ext": BuildExtension},
    ext_modules=[Extension(
        "wallace._core",
        sources=files("*.c"),
        depends=[*files("*.h"), ABI_HEADER, FLAGS],
        include_dirs=["module", "userspace/lib"],
        define_macros=[("Py_LIMITED_API", hex(MAJOR << 24 | MINOR << 16))] if STABLE_ABI else [],
        # Hidden, so that a libwallace of another release can be loaded beside this one.
        extra_compile_args=["-O2", "-g0", "-pthread", "-fvisibility=hidden"],
        extra_link_args=["-pthread"],
        libraries=["m"],
        py_limited_api=STABLE_ABI,
    )],
    options={
        "build": {"build_base": "build/setuptools"},
        "bdist_wheel": {"py_limited_api": f"cp{MAJOR}{MINOR}"} if STABLE_ABI else {},
    },
)
