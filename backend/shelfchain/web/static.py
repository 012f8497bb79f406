"""Serving the built pages. Any address that is not the API's or a file's is the one-page app's."""

from pathlib import Path

from apiflask import APIBlueprint
from flask import Response, abort, request, send_from_directory

from ..clock import YEAR
from .headers import style_nonce

BUILT = Path(__file__).parent / "pages"

blueprint = APIBlueprint("pages", __name__, enable_openapi=False)


@blueprint.get("/assets/<path:name>")
def asset(name: str) -> Response:
    """The build names these by their content, and leaves a gzipped twin beside each text file."""
    packed = request.accept_encodings["gzip"] > 0 and name.endswith((".js", ".css"))
    if packed and (BUILT / "assets" / f"{Path(name).name}.gz").is_file():
        response = send_from_directory(BUILT / "assets", f"{name}.gz", download_name=name, max_age=YEAR)
        response.content_encoding = "gzip"
    else:
        response = send_from_directory(BUILT / "assets", name, max_age=YEAR)
    response.vary.add("Accept-Encoding")
    response.cache_control.immutable = True
    return response


@blueprint.get("/")
@blueprint.get("/<page:address>")
def page(address: str = "") -> Response:
    if not (BUILT / "index.html").exists():
        abort(404)
    if address != "index.html" and address in {file.name for file in BUILT.iterdir() if file.is_file()}:
        return send_from_directory(BUILT, address, max_age=0)
    html = (BUILT / "index.html").read_text(encoding="utf-8").replace("__CSP_NONCE__", style_nonce())
    return Response(html, headers={"Cache-Control": "no-store"})
