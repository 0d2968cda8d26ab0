/** The oldest line of Spark that the runner supports. */
export const OLDER_SPARK = '3.5.10';
