"""Add a folder to the user's PATH, or remove it. The installer and the uninstaller run this.

python user_path.py add|remove FOLDER

NSIS does not do it itself, because it would cut a PATH off at 1,024 characters.
"""

import ntpath
import sys


def without(path: str, folder: str) -> str:
    r"""Return a PATH with each mention of the folder removed, and all else as it was.

    >>> without(r"%TOOLS%;c:\EQ\;D:\bin;", r"C:\eq")
    '%TOOLS%;D:\\bin;'
    """
    return ";".join(entry for entry in path.split(";") if _plain(entry) != _plain(folder))


def extended(path: str, folder: str) -> str:
    r"""Return a PATH that has the folder. If it is missing, it goes last.

    >>> extended("", "E"), extended("A;", "E"), extended("e;A", "E")
    ('E', 'A;;E', 'e;A')
    """
    if without(path, folder) != path:
        return path
    return f"{path};{folder}" if path else folder


def _plain(entry: str) -> str:
    return ntpath.normcase(ntpath.expandvars(entry.strip('" '))).rstrip("\\")


def _change_registry(action: str, folder: str) -> None:
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path, kind = "", winreg.REG_EXPAND_SZ
        changed = {"add": extended, "remove": without}[action](path, folder)
        if changed and changed != path:
            winreg.SetValueEx(key, "Path", 0, kind, changed)
        elif changed != path:
            winreg.DeleteValue(key, "Path")


if __name__ == "__main__":
    _change_registry(*sys.argv[1:])
