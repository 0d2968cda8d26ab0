"""The Spark application and its storage. Calls into the JVM belong here."""
