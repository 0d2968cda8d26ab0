# Stands in for the image that holds a pod's namespaces. The context has a static BusyBox.
FROM scratch
COPY busybox /bin/
USER 65535
CMD ["/bin/busybox", "sleep", "inf"]
