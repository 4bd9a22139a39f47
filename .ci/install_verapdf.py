"""Install veraPDF, with the Java that it needs, from conda-forge.

python install_verapdf.py FOLDER
"""

import asyncio
import sys

import rattler


async def install(folder: str) -> None:
    packages = await rattler.solve(
        ["conda-forge"], ["verapdf"], virtual_packages=rattler.VirtualPackage.detect()
    )
    await rattler.install(packages, folder, show_progress=False)


if __name__ == "__main__":
    asyncio.run(install(sys.argv[1]))
