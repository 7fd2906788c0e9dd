#!/bin/sh
# library_source.sh NAME ARCHIVE FILES [FOLDER]: says where the source is of a static library that
# goes into the wheel or, given a folder, puts the source there. It is FILES, unless that is empty;
# then it is the source package of the Debian package that holds the archive.
set -eu
name=$1 archive=$2 files=$3 folder=${4:-}

test -z "$folder" || mkdir -p "$folder"

# shellcheck disable=SC2086 # a list
if test -n "$files"; then
    if test -n "$folder"; then
        cp $files "$folder"
    else
        sums=$(sha256sum $files)
        echo "    Built from these files, given with their SHA-256:"
        echo "$sums" | sed 's|  .*/|  |; s/^/        /'
    fi
    exit
fi

if ! owner=$(dpkg-query --search "$(realpath "$archive")" 2>/dev/null); then
    echo "The wheel must lead to the source of $name, and $archive is of no Debian package:" \
        "set ${name}_SOURCE to the files that it was built from" >&2
    exit 1
fi
# shellcheck disable=SC2016 # dpkg's own variables
source=$(dpkg-query --show --showformat '${source:Package}=${source:Version}' "${owner%%: *}")
if test -z "$folder"; then
    system=$(sed -n 's/^PRETTY_NAME="\(.*\)"/\1/p' /etc/os-release)
    echo "    As built by $system, which gives the source and its patches to:"
    echo "        apt-get source $source"
    exit
fi

# Most systems list only binary packages. apt gets a copy of that list for the sources, and a
# state of its own, so that the system stays as it is and root is not needed.
apt=$(mktemp -d)
trap 'rm -rf "$apt"' EXIT
mkdir -p "$apt/parts" "$apt/lists/partial"
for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
    test ! -f "$list" ||
        sed '/^deb-src /d; s/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"$apt/parts/${list##*/}"
done
cat >"$apt/apt.conf" <<END
APT::Sandbox::User "$(id -un)";
Dir::Etc::SourceList "/dev/null";
Dir::Etc::SourceParts "$apt/parts";
Dir::State::Lists "$apt/lists";
Dir::Cache "$apt";
END
# One unreachable source fails the update, though the others may well have the package.
apt-get -c "$apt/apt.conf" -qq update || true
cd "$folder"
apt-get -c "$apt/apt.conf" -qq source --download-only "$source"
