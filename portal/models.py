from django.db import models
from django.urls import reverse


class WithPage(models.Model):
    page_route = ""  # It takes the row's `pk`.

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse(self.page_route, args=[self.pk])
