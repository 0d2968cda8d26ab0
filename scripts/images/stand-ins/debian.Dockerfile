# Stands in for debian:trixie-slim. The context is a folder in which debootstrap has made rootfs/.
FROM scratch
COPY rootfs/ /
ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
