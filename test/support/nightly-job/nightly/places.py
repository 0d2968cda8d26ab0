from anyascii import anyascii
from pyspark.sql import functions as F

PLUS_CODES = "com.google.openlocationcode.OpenLocationCode"


@F.udf("string")
def plain_name(city):
    return anyascii(city).lower()


def is_plus_code(column):
    return F.expr(f"reflect('{PLUS_CODES}', 'isValidCode', {column})") == "true"
