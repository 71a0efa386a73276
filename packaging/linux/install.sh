#!/bin/sh
# Installs Bond Studio for this user alone: a menu entry, the .bonds file type and the
# `bondstudio` command. It needs no root. `./install.sh --remove` takes it all away again.
set -eu

here=$(cd "$(dirname "$0")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
app=$data/bondstudio/app
link=$HOME/.local/bin/bondstudio
entry=$data/applications/bondstudio.desktop
type=$data/mime/packages/bondstudio.xml
icon=$data/icons/hicolor/scalable/apps/bondstudio.svg

case "${1:-}" in
"")
  mkdir -p "${app%/*}" "${link%/*}" "${entry%/*}" "${type%/*}" "${icon%/*}"
  # The old copy goes only once the new one is whole.
  rm -rf "$app.new"
  cp -a "$here" "$app.new"
  rm -rf "$app"
  mv "$app.new" "$app"
  ln -sf "$app/bondstudio" "$link"
  cp "$app/bondstudio.xml" "$type"
  cp "$app/bondstudio.svg" "$icon"
  program=$(printf '%s' "$app/bondstudio" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
  {
    grep -v '^Exec=' "$app/bondstudio.desktop"
    printf 'Exec="%s" %%f\n' "$program"
  } >"$entry"
  done="Bond Studio is in your applications menu, and at $link."
  ;;
--remove)
  rm -rf "$app"
  rm -f "$link" "$entry" "$type" "$icon"
  done="Bond Studio is removed. Your sessions and settings are untouched."
  ;;
*)
  echo "Usage: $0 [--remove]" >&2
  exit 2
  ;;
esac

if command -v update-mime-database >/dev/null && [ -d "${type%/*}" ]; then
  update-mime-database "$data/mime" 2>/dev/null || true
fi
if command -v update-desktop-database >/dev/null && [ -d "${entry%/*}" ]; then
  update-desktop-database "${entry%/*}" || true
fi
echo "$done"
