"""Where this installation keeps its state, and the address at which it answers."""

import secrets
from pathlib import Path
from urllib.parse import urlsplit

from config.private_files import create_once
from config.settings.environment import Environment, refuse

env = Environment()

VEEDOR_DATA = Path(env.str("VEEDOR_DATA", "data")).expanduser().resolve()
SECRET_KEY = env.str("SECRET_KEY", "")
try:
    VEEDOR_DATA.mkdir(mode=0o700, parents=True, exist_ok=True)
    SECRET_KEY = SECRET_KEY or create_once(VEEDOR_DATA / "secret-key", secrets.token_hex(40).encode()).decode()
except OSError as error:
    refuse("VEEDOR_DATA", f"a folder that this user can write to ({error})")

VEEDOR_URL = env.url("VEEDOR_URL", ("http", "https"), "https://veedor.example.org").rstrip("/")
VEEDOR_URL = VEEDOR_URL or "http://127.0.0.1:8000"
_url = urlsplit(VEEDOR_URL)
if _url.path or _url.query or not _url.hostname:
    refuse("VEEDOR_URL", "a host's address with no path, such as https://veedor.example.org")
IS_HTTPS = _url.scheme == "https"
VEEDOR_LISTEN = env.str("VEEDOR_LISTEN", f"127.0.0.1:{8000 if IS_HTTPS else _url.port or 8000}")
VEEDOR_PROXY = env.str("VEEDOR_PROXY", "127.0.0.1" if IS_HTTPS else "")
ALLOWED_HOSTS = [_url.hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [VEEDOR_URL]
DEBUG = env.bool("VEEDOR_DEBUG", False)
if DEBUG and (VEEDOR_PROXY or {_url.hostname, VEEDOR_LISTEN.rpartition(":")[0]} - {"127.0.0.1", "localhost"}):
    refuse("VEEDOR_DEBUG", "off unless only this machine can reach Veedor, since its error pages show private data")
