"""Tables that stay where they are, on S3 or another HDFS."""
